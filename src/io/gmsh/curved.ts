import { perObject } from '../../memo.js';
import { CellMap } from '../../mesh/cell-map.js';
import type { CellBlock, Mesh } from '../../mesh/mesh.js';
import { type CellShape, referenceCell } from '../../reference/cell.js';
import { createBasis, lagrange } from '../../reference/element.js';
import { latticeCoordinates } from '../node-order.js';
import type { ElementType } from './element-types.js';

/** Silvester's polynomial Πⱼ (t − j)/(i − j) over j < i, which is 1 at t = i and 0 at the whole numbers below. */
function silvester(i: number, t: number): number {
  let value = 1;
  for (let j = 0; j < i; j++) value *= (t - j) / (i - j);
  return value;
}

/** The function of a node that is not a corner, at a point t of the lattice's own coordinates. */
function nodeFunction({ shape, order, serendipity }: ElementType, node: number[], t: number[]): number {
  if (referenceCell(shape as CellShape).simplex) {
    const rest = (point: number[]): number => point.reduce((left, x) => left - x, order);
    return node.reduce((value, i, k) => value * silvester(i, t[k]), silvester(rest(node), rest(t)));
  }
  // A serendipity function is quadratic along its edge and linear across it.
  const along = (i: number, x: number): number =>
    serendipity && i !== 1 ? 1 - Math.abs(x - i) / 2 : silvester(i, x) * silvester(order - i, order - x);
  return node.reduce((value, i, k) => value * along(i, t[k]), 1);
}

/** The Lagrange nodes of an element type, and at them the function of each of Gmsh's nodes after the corners. */
const conversionOf = perObject((type: ElementType) => {
  const { dimension: d, order } = type;
  const targets = createBasis(type.shape as CellShape, lagrange(order)).nodes as Float64Array;
  const points = Array.from({ length: targets.length / d }, (_, q) =>
    Array.from(targets.subarray(q * d, (q + 1) * d), (r) => ((r + 1) * order) / 2),
  );
  const functions = type.lattice
    .slice(type.corners)
    .map((node) => Float64Array.from(points, (t) => nodeFunction(type, node, t)));
  return { targets, functions };
});

/**
 * The Lagrange nodes of a block's cells, from Gmsh's evenly spaced ones, which `nodes` lists as points of `draft`.
 * Only their offsets from the straight cell are interpolated, and offsets within round-off are dropped: interpolation
 * would magnify those, and straight cells would no longer be seen to be affine.
 */
export function curvedNodes(draft: Mesh, block: CellBlock, type: ElementType, nodes: Int32Array): Float64Array {
  const { dimension: d, points } = draft;
  const { targets, functions } = conversionOf(type);
  const noneAffine = new Uint8Array(block.first + block.count);
  const atSources = new CellMap(draft, block, latticeCoordinates(type.lattice, type.order), noneAffine);
  const atTargets = new CellMap(draft, block, targets, noneAffine);
  const size = type.lattice.length;
  const result = new Float64Array(block.count * targets.length);
  for (let c = 0; c < block.count; c++) {
    const straight = atSources.moveTo(block.first + c).points;
    const curved = atTargets.moveTo(block.first + c).points;
    let reach = 0;
    for (let k = 0; k < type.corners * d; k++) reach = Math.max(reach, Math.abs(straight[k]));
    for (let m = type.corners; m < size; m++) {
      const values = functions[m - type.corners];
      for (let i = 0; i < d; i++) {
        const offset = points[nodes[c * size + m] * d + i] - straight[m * d + i];
        if (Math.abs(offset) <= 32 * Number.EPSILON * reach) continue;
        for (let q = 0; q < values.length; q++) curved[q * d + i] += values[q] * offset;
      }
    }
    result.set(curved, c * targets.length);
  }
  return result;
}
