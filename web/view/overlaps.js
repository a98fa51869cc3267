/** A cross where neighbouring quadrics overlap, faint where the surface hides it. */

import * as THREE from "three";

import { LOOKS } from "./shaders.js";

/** The render order. A section through a bend passes through the marks, and would cover them. */
const OVER_CURVES = 3;

const VERTEX = /* glsl */ `
  uniform vec4 plane;
  uniform bool cutAway;
  uniform float markPixels;
  uniform int look;

  void main() {
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    // Nearer to the eye, or the surface on which it lies would hide a part of it.
    gl_Position = projectionMatrix * vec4(0.994 * seen.xyz, 1.0);
    bool cut = cutAway && dot(plane, modelMatrix * vec4(position, 1.0)) > 0.0;
    if (cut || look != ${LOOKS.section}) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = markPixels;
  }
`;

const CROSS = /* glsl */ `
  uniform float markPixels;
  uniform float strength;

  void main() {
    vec2 at = abs(gl_PointCoord - 0.5);
    float fromCross = distance(at, vec2(min(0.27, (at.x + at.y) / 2.0)));
    float ink = clamp((0.075 - fromCross) * markPixels + 0.5, 0.0, 1.0);
    float halo = clamp((0.18 - fromCross) * markPixels + 0.5, 0.0, 1.0);
    gl_FragColor = vec4(mix(vec3(1.0), vec3(0.11, 0.15, 0.2), ink), strength * max(ink, 0.6 * halo));
  }
`;

export class OverlapMarks extends THREE.Group {
  /** @param {Record<string, THREE.IUniform>} shared The plane, whether it cuts away, and the marks' size. */
  constructor(shared) {
    super();
    this.passes = [
      { depthFunc: THREE.GreaterDepth, strength: 0.28 },
      { depthFunc: THREE.LessEqualDepth, strength: 1 },
    ].map(({ depthFunc, strength }) => {
      const uniforms = { ...shared, strength: { value: strength } };
      const shaders = { uniforms, vertexShader: VERTEX, fragmentShader: CROSS };
      const material = new THREE.ShaderMaterial({ ...shaders, depthFunc, transparent: true, depthWrite: false });
      const points = new THREE.Points(new THREE.BufferGeometry(), material);
      return Object.assign(points, { frustumCulled: false, renderOrder: OVER_CURVES });
    });
    this.add(...this.passes);
  }

  /** @param {Float32Array} places Rows of x, y, z. */
  setPlaces(places) {
    this.passes[0].geometry.dispose();
    const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(places, 3));
    for (const pass of this.passes) pass.geometry = geometry;
    this.visible = places.length > 0;
  }

  release() {
    this.passes[0].geometry.dispose();
    for (const pass of this.passes) pass.material.dispose();
  }
}
