/** The surface's shaders. One wedge of the meridian is stored, and each instance turns it about the axis. */

export const WEDGES = 96;
export const TINTS_PER_ROW = 1024;

export const VERTEX = /* glsl */ `
  // position is (r, which edge of the wedge, z), and normal is (r, patch coordinate, z).
  out vec3 viewPosition;
  out vec3 viewNormal;
  out float patchCoordinate;
  out float height;
  uniform vec4 plane;

  void main() {
    float angle = mod(float(gl_InstanceID) + position.y, ${WEDGES}.0) * ${(2 * Math.PI) / WEDGES};
    vec2 around = vec2(cos(angle), sin(angle));
    vec4 local = vec4(position.x * around, position.z, 1.0);
    viewPosition = (modelViewMatrix * local).xyz;
    viewNormal = normalize(normalMatrix * vec3(normal.x * around, normal.z));
    patchCoordinate = normal.y;
    height = dot(plane, modelMatrix * local);
    gl_Position = projectionMatrix * vec4(viewPosition, 1.0);
  }
`;

const INPUTS = /* glsl */ `
  in vec3 viewPosition;
  in vec3 viewNormal;
  in float patchCoordinate;
  in float height;  // Above the plane, towards the viewer.
  uniform bool cutAway;
  uniform float patchCount;

  // A face that lies in the plane is kept whole.
  bool isCutAway() { return cutAway && height > 2e-5; }
  int patchIndex() { return int(clamp(patchCoordinate, 0.0, patchCount - 0.5)); }
`;

export const SOLID = /* glsl */ `
  ${INPUTS}
  uniform sampler2D tints;  // Alpha is the patch's kind.
  uniform int singledOutKind;
  uniform int hoveredPatch;
  uniform float outward;

  void main() {
    float patchesPerPixel = max(fwidth(patchCoordinate), 1e-6);
    if (isCutAway()) discard;
    int index = patchIndex();
    vec4 entry = texelFetch(tints, ivec2(index % ${TINTS_PER_ROW}, index / ${TINTS_PER_ROW}), 0);

    // Stripes and joints fade as patches get too thin to see, where they would only shimmer.
    float visible = 1.0 - smoothstep(0.2, 0.7, patchesPerPixel);
    float fromJoint = (0.5 - abs(fract(patchCoordinate) - 0.5)) / patchesPerPixel;
    float stripe = (float(index % 2) - 0.5) * min(1.0, 2.0 * fromJoint) * visible;
    vec3 colour = mix(entry.rgb, vec3(1.0), 0.2 + 0.3 * stripe);
    if (index == hoveredPatch) colour = entry.rgb * entry.rgb * 0.9;
    if (singledOutKind != -1 && int(entry.a * 255.0 + 0.5) != singledOutKind) colour = vec3(0.92);
    colour *= 1.0 - 0.1 * (1.0 - smoothstep(0.3, 1.2, fromJoint)) * (1.0 - smoothstep(0.04, 0.16, patchesPerPixel));

    vec3 toEye = normalize(-viewPosition);
    vec3 facing = normalize(viewNormal) * outward;
    bool inside = gl_FrontFacing != outward > 0.0;
    if (inside) facing = -facing;
    vec3 light = normalize(vec3(-0.48, 0.46, 0.75));
    float lit = smoothstep(-0.55, 1.05, dot(facing, light));
    // Shade deepens the hue as well as darkening it; grey shade would turn amber to mud.
    colour *= mix(0.74 * sqrt(colour), vec3(1.05), lit);
    colour *= 1.0 - 0.16 * pow(1.0 - min(1.0, abs(dot(facing, toEye))), 3.0);
    if (inside) colour *= 0.93;
    colour += (inside ? 0.05 : 0.13) * pow(max(dot(facing, normalize(light + toEye)), 0.0), 48.0);
    gl_FragColor = vec4(colour, 1.0);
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

/** Packs the patch (18 bits), whether it is in front of the plane (1 bit) and the surface (13 bits) into a pixel. */
export const PICK = /* glsl */ `
  ${INPUTS}
  uniform int surfaceNumber;

  void main() {
    if (isCutAway()) discard;
    uint code = uint(patchIndex()) | (height > 0.0 ? 1u << 18 : 0u) | uint(surfaceNumber) << 19;
    gl_FragColor = vec4((uvec4(code) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  }
`;
