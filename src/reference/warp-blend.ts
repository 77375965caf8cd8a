import { cellLattice } from './lattice.js';
import { gaussLobatto } from './quadrature.js';

/** The blending parameter by order, from Warburton, "An explicit construction of interpolation nodes on the simplex". */
const BLEND = {
  triangle: [0, 0, 1.4152, 0.1001, 0.2751, 0.98, 1.0999, 1.2832, 1.3648, 1.4773, 1.4959, 1.5743, 1.577, 1.6223, 1.6258],
  tetrahedron: [
    0, 0, 0, 0.1002, 1.1332, 1.5608, 1.3413, 1.2577, 1.1603, 1.10153, 0.608, 0.4523, 0.8856, 0.8717, 0.9655,
  ],
};
const BLEND_BEYOND = { triangle: 5 / 3, tetrahedron: 1 };

/** w(r)/(1 − r²), where the polynomial w carries the equispaced points of [−1, 1] to the Gauss-Lobatto points. */
function edgeWarp(order: number): (r: number) => number {
  const targets = gaussLobatto(order + 1).points.subarray(1, order);
  const even = targets.map((_, i) => (2 * (i + 1)) / order - 1);
  const cardinal = (i: number, r: number): number =>
    even.reduce((product, x, j) => (j === i ? product : (product * (r - x)) / (even[i] - x)), 1);
  return (r) => even.reduce((sum, x, i) => sum + ((targets[i] - x) / (1 - x * x)) * cardinal(i, r), 0);
}

/** Warburton's warp-and-blend nodes, in the order of `cellLattice`. On each edge they are the Gauss-Lobatto points. */
export function warpBlendNodes(shape: 'triangle' | 'tetrahedron', order: number): Float64Array {
  const alpha = BLEND[shape][order - 1] ?? BLEND_BEYOND[shape];
  const warp = edgeWarp(order);

  /** Adds to `moved` the warp of the three edges of a face, each fading towards the opposite vertex. */
  const warpFace = (lambda: number[], face: number[], weight: number, moved: number[]): void =>
    face.forEach((a, k) => {
      const [b, c] = [face[(k + 1) % 3], face[(k + 2) % 3]];
      const shift = weight * 2 * lambda[a] * lambda[b] * warp(lambda[b] - lambda[a]) * (1 + (alpha * lambda[c]) ** 2);
      moved[a] -= shift;
      moved[b] += shift;
    });

  const nodes = cellLattice(shape, order).flatMap((point) => {
    const lambda = [point.reduce((rest, i) => rest - i, order), ...point].map((i) => i / order);
    const moved = [...lambda];
    const without = (apex: number): number[] => [0, 1, 2, 3].filter((v) => v !== apex);
    const onFace = shape === 'triangle' ? 3 : lambda.indexOf(0);
    if (onFace >= 0) warpFace(lambda, without(onFace), 1, moved);
    else {
      lambda.forEach((height, apex) => {
        const blend = without(apex).reduce((product, v) => (product * lambda[v]) / (lambda[v] + height / 2), 1);
        warpFace(lambda, without(apex), blend * (1 + (alpha * height) ** 2), moved);
      });
    }
    return moved.slice(1).map((l) => 2 * l - 1);
  });
  return Float64Array.from(nodes);
}
