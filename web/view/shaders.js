/** The surfaces' shaders. */

import { CAP, FOLD, SPHERE } from "./rings.js";

export const TINTS_PER_ROW = 1024;

/** The camera's layers for what is drawn only to be read back. */
export const [PICKING_LAYER, DEPTH_LAYER] = [1, 2];

/** The range of depths about the world's origin that can be read back. */
export const DEPTH_SPAN = 8;

/** What can be highlighted besides a kind of quadric, whose number is its index. */
export const HIGHLIGHT = { all: -1, nothing: -2, joints: -3, caps: -4 };

/** How a surface is coloured: by its patches, plainly to set off its curves, or by the isophotes' light. */
export const LOOKS = { section: 0, outline: 1, isophotes: 2, slices: 3, intersect: 4 };

/** In world units: a face this near to the plane lies in it, to single precision, and is not cut away. */
const IN_PLANE = "2e-5";
/** Keeps a division by a screen-space derivative finite. */
const LEAST_RATE = "1e-6";

const OUTPUTS = /* glsl */ `
  out vec3 viewPosition;
  out vec3 viewNormal;
  out float patchCoordinate;
  out vec2 within;
  flat out int rims;
  out float height;
  flat out ivec2 ring;
  uniform vec4 plane;

  void emit(vec3 point, vec3 direction) {
    viewPosition = (modelViewMatrix * vec4(point, 1.0)).xyz;
    viewNormal = normalize(normalMatrix * direction);
    height = dot(plane, modelMatrix * vec4(point, 1.0));
    gl_Position = projectionMatrix * vec4(viewPosition, 1.0);
  }
`;

export const MESH_VERTEX = /* glsl */ `
  ${OUTPUTS}
  in vec4 place;  // u, v, the patch, and the bits of its sides that are rims.

  void main() {
    emit(position, normal);
    patchCoordinate = place.z + 0.5;
    within = place.xy;
    rims = int(place.w);
    ring = ivec2(place.z, 0);
  }
`;

/** One wedge of the mesh is stored, and each instance turns it round the surface's circles. */
export const RING_VERTEX = /* glsl */ `
  ${OUTPUTS}
  // position is the circle's centre, and first and second span its plane.
  in vec3 first;
  in vec3 second;
  in vec3 circle;  // The radius, and the normal's parts across and along the circle's axis.
  in vec4 piece;  // The patch coordinate, the patch, the ring's bits, and which edge of the wedge.
  uniform float wedges;

  void main() {
    float angle = mod(float(gl_InstanceID) + piece.w, wedges) * ${2 * Math.PI} / wedges;
    vec3 around = cos(angle) * first + sin(angle) * second;
    emit(position + circle.x * around, circle.y * around + circle.z * cross(first, second));
    patchCoordinate = piece.x;
    within = vec2(0.5);
    rims = 0;
    ring = ivec2(piece.yz);
  }
`;

const INPUTS = /* glsl */ `
  in vec3 viewPosition;
  in vec3 viewNormal;
  in float patchCoordinate;
  in vec2 within;  // A mesh's u and v.
  flat in int rims;
  in float height;  // Above the plane, towards the viewer.
  flat in ivec2 ring;  // The patch and the bits of the nearby ring.
  uniform bool cutAway;
  uniform float patchCount;

  bool isCutAway() { return cutAway && height > ${IN_PLANE}; }
  bool has(int bit) { return (ring.y & bit) != 0; }
  int patchIndex() { return has(${SPHERE}) ? ring.x : int(clamp(patchCoordinate, 0.0, patchCount - 0.5)); }
`;

export const SHADED = /* glsl */ `
  ${INPUTS}
  uniform sampler2D tints;  // Alpha is the patch's kind.
  uniform int highlightedKind;
  uniform ivec2 hoveredPiece;  // The patch, and the bits of a sphere beside it.
  uniform vec3 sphereTint;
  uniform float stripes;  // The contrast between neighbouring patches.
  uniform float grid;  // The grid squares along each side of a mesh's patch; 0 for rings.
  uniform float markPixels;
  uniform float outward;
  uniform int look;
  uniform vec3 ownTint;
  uniform bool translucent;
  uniform float exposure;
  uniform vec3 sun;  // Towards the isophotes' light, in the world.

  void main() {
    float patchesPerPixel = max(fwidth(patchCoordinate), ${LEAST_RATE});
    vec2 squaresPerPixel = max(fwidth(grid * within), ${LEAST_RATE});
    if (isCutAway()) discard;
    int index = patchIndex();
    vec4 entry = texelFetch(tints, ivec2(index % ${TINTS_PER_ROW}, index / ${TINTS_PER_ROW}), 0);

    // Stripes and joints fade as patches get too thin to see, where they would only shimmer.
    float visible = 1.0 - smoothstep(0.2, 0.7, patchesPerPixel);
    float fromJoint = (0.5 - abs(fract(patchCoordinate) - 0.5)) / patchesPerPixel;
    float stripe = (float(index % 2) - 0.5) * min(1.0, 2.0 * fromJoint) * visible;
    bool sphere = has(${SPHERE});
    vec3 colour = mix(entry.rgb, vec3(1.0), 0.2 + (sphere ? 0.0 : stripes * stripe));
    if (sphere) colour = mix(colour, sphereTint, 1.0 - smoothstep(0.35, 1.0, patchesPerPixel));
    vec3 deep = sphere ? sphereTint * sphereTint * vec3(0.66, 0.68, 0.74) : entry.rgb * entry.rgb * 0.9;
    if (ivec2(index, ring.y & ${SPHERE | CAP}) == hoveredPiece) colour = deep;
    int kind = has(${CAP}) ? ${HIGHLIGHT.caps} : sphere ? ${HIGHLIGHT.joints} : int(entry.a * 255.0 + 0.5);
    if (highlightedKind != ${HIGHLIGHT.all}) colour = kind != highlightedKind ? vec3(0.92) : sphere ? deep : colour;
    bool plain = look != ${LOOKS.section};
    if (plain) colour = mix(ownTint, vec3(1.0), look == ${LOOKS.intersect} ? 0.0 : 0.33);
    // Under a stack, a mesh keeps its patches' shades faintly.
    if (look == ${LOOKS.slices} && grid > 0.0) colour = mix(entry.rgb, vec3(1.0), 0.42);
    if (has(${FOLD})) {
      float across = abs(fract((gl_FragCoord.x - gl_FragCoord.y) / markPixels) - 0.5) * markPixels;
      float ink = clamp(0.14 * markPixels - across + 0.5, 0.0, 1.0);
      colour = mix(mix(colour, vec3(1.0, 0.84, 0.37), 0.8), vec3(0.3, 0.2, 0.03), 0.85 * ink);
    }
    float joint = (1.0 - smoothstep(0.3, 1.2, fromJoint)) * (1.0 - smoothstep(0.04, 0.16, patchesPerPixel));
    vec2 fromRuling = (0.5 - abs(fract(grid * within) - 0.5)) / squaresPerPixel;
    vec2 rulings = (1.0 - smoothstep(0.3, 1.2, fromRuling)) * (1.0 - smoothstep(0.1, 0.3, squaresPerPixel));
    if (!plain) colour *= 1.0 - 0.1 * (grid > 0.0 ? max(rulings.x, rulings.y) : joint);
    vec4 fromSides = grid * vec4(within.x, 1.0 - within.x, within.y, 1.0 - within.y) / squaresPerPixel.xxyy;
    vec4 onRims = vec4((ivec4(rims) >> ivec4(0, 1, 2, 3)) & 1) * (1.0 - smoothstep(0.6, 1.8, fromSides));
    float rim = 1.0 - 0.3 * max(max(onRims.x, onRims.y), max(onRims.z, onRims.w));
    colour *= rim;

    vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-viewPosition);
    vec3 facing = normalize(viewNormal) * outward;
    // Where neighbours overlap, a sphere's triangles run backwards. So its normal says which side is seen,
    // except at the outline, where the winding does.
    float towardsEye = dot(facing, toEye);
    bool inside = sphere && abs(towardsEye) > 0.1 ? towardsEye < 0.0 : gl_FrontFacing != outward > 0.0;
    if (inside) facing = -facing;
    // A mesh need not have an inside: a Möbius band would show a seam.
    inside = inside && grid == 0.0;
    // Without the patches' stripes, only a tint tells the inside from the outside at an open end.
    vec3 lining = plain && inside ? vec3(0.84, 0.86, 0.9) : vec3(1.0);
    if (look == ${LOOKS.isophotes}) {
      // The brightness depends on the angle to the light alone, so that each isophote is a line of equal brightness.
      float cosine = dot(facing, mat3(viewMatrix) * sun);
      float brightness = 0.75 * max(cosine, 0.0) + 0.125 * (cosine + 1.0);
      vec3 shade = mix(vec3(0.56, 0.6, 0.69), vec3(1.0, 0.985, 0.94), brightness);
      gl_FragColor = vec4(exposure * lining * (has(${FOLD}) ? colour * shade : rim * shade), 1.0);
      return;
    }
    vec3 light = normalize(vec3(-0.48, 0.46, 0.75));
    float lit = smoothstep(-0.55, 1.05, dot(facing, light));
    // Shade deepens the hue as well as darkening it; grey shade would turn amber to mud.
    colour *= mix(0.74 * sqrt(colour), vec3(1.05), lit);
    colour *= 1.0 - 0.16 * pow(1.0 - min(1.0, abs(dot(facing, toEye))), 3.0);
    if (inside) colour *= 0.93 * lining;
    colour += (inside || plain ? 0.05 : 0.13) * pow(max(dot(facing, normalize(light + toEye)), 0.0), 48.0);
    if (!translucent) colour *= exposure;
    // Like glass, it is denser where it is seen at a slant, which draws its outline.
    float slant = pow(1.0 - min(1.0, abs(dot(facing, toEye))), 2.5);
    gl_FragColor = translucent ? vec4(colour * (0.97 - 0.22 * slant), 0.27 + 0.55 * slant) : vec4(colour, 1.0);
  }
`;

/** The part that is cut away, as a trace of its outline. */
export const GHOST = /* glsl */ `
  ${INPUTS}
  void main() {
    if (!isCutAway()) discard;
    float edge = 1.0 - min(1.0, abs(dot(normalize(viewNormal), normalize(viewPosition))));
    gl_FragColor = vec4(0.3, 0.38, 0.5, 0.015 + 0.22 * pow(edge, 4.0));
  }
`;

/** Packs how much nearer than the world's origin the surface is into two bytes. */
export const DEPTH = /* glsl */ `
  ${INPUTS}
  void main() {
    uint code = uint(65535.0 * clamp(0.5 + (viewPosition.z - viewMatrix[3].z) / ${DEPTH_SPAN}.0, 0.0, 1.0));
    gl_FragColor = vec4(code >> 8, code & 255u, 0, 255) / 255.0;
  }
`;

/** Packs the patch (18 bits), its side of the plane (1), the ring's bits (3) and the surface (10) into a pixel. */
export const PICK = /* glsl */ `
  ${INPUTS}
  uniform int surfaceNumber;

  void main() {
    if (isCutAway()) discard;
    uint code = uint(patchIndex()) | (height > 0.0 ? 1u << 18 : 0u) | uint(ring.y) << 19 | uint(surfaceNumber) << 22;
    gl_FragColor = vec4((uvec4(code) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  }
`;
