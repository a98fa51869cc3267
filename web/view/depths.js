/** Which points the surfaces hide, found by drawing their depths. */

import * as THREE from "three";

import { DEPTH_LAYER, DEPTH_SPAN } from "./shaders.js";

/** The depth image is this many times coarser than the canvas. */
const COARSENESS = 2;

/** In the world: how far behind a surface a point may seem to lie, and still be on it. */
const SLACK = 0.012;

/**
 * Reading pixels back stalls the graphics card, so this is for a camera at rest.
 * @param {import("./model.js").Model} model
 * @param {THREE.Vector3[]} points In the world.
 */
export function hiddenAmong({ viewport, surfaces }, points) {
  const [width, height] = [viewport.width, viewport.height].map((side) => Math.ceil(side / COARSENESS));
  const [camera, target] = [viewport.camera.clone(), new THREE.WebGLRenderTarget(width, height)];
  const bytes = new Uint8Array(4 * width * height);
  camera.layers.set(DEPTH_LAYER);
  viewport.renderer.setRenderTarget(target);
  viewport.renderer.render(surfaces, camera);
  viewport.renderer.readRenderTargetPixels(target, 0, 0, width, height, bytes);
  viewport.renderer.setRenderTarget(null);
  target.dispose();

  const middle = new THREE.Vector3().applyMatrix4(camera.matrixWorldInverse).z;
  return points.map((point) => {
    const nearness = point.clone().applyMatrix4(camera.matrixWorldInverse).z - middle;
    const [x, y] = viewport.toPixel(point).map((pixel) => Math.floor(pixel / COARSENESS));
    // A point on the outline is seen if any pixel round it is clear.
    return [-1, 0, 1].every((dx) =>
      [-1, 0, 1].every((dy) => {
        const at = 4 * ((height - 1 - y - dy) * width + x + dx);
        return ((256 * bytes[at] + bytes[at + 1]) / 65535 - 0.5) * DEPTH_SPAN > nearness + SLACK;
      }),
    );
  });
}
