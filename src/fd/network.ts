// The difference equations as a network of conductances: (A u)ᵢ = shuntᵢ uᵢ + Σⱼ conductanceᵢⱼ (uᵢ − uⱼ).
import type { ElementMatrix } from '../linalg/element-matrix.js';
import { sharedFloat64 } from '../linalg/parallel.js';
import { type Grid, nodePoints } from './grid.js';

export interface Network {
  readonly dimension: number;
  /** The nodes, those of the grid first. */
  readonly points: Float64Array;
  readonly shunt: Float64Array;
  /** The two ends of each link. */
  readonly ends: Int32Array;
  readonly conductances: Float64Array;
}

/** A network in which the nodes marked 1 have given values. */
export interface Equations {
  readonly network: Network;
  readonly fixed: Uint8Array;
}

export function networkOf(grid: Grid, links: Float64Array, shunt: Float64Array = new Float64Array(grid.size)): Network {
  const [ends, conductances] = [new Int32Array(2 * links.length), new Float64Array(links.length)];
  let count = 0;
  grid.strides.forEach((stride, axis) => {
    for (let node = 0, at = axis * grid.size; node < grid.size; node++, at++) {
      if (links[at] === 0) continue;
      ends[2 * count] = node;
      ends[2 * count + 1] = node + stride;
      conductances[count++] = links[at];
    }
  });
  const used = { ends: ends.subarray(0, 2 * count), conductances: conductances.subarray(0, count) };
  return { dimension: grid.dimension, points: nodePoints(grid), shunt, ...used };
}

/** A u. */
export function outflow({ shunt, ends, conductances }: Network, u: Float64Array): Float64Array {
  const out = new Float64Array(shunt.length);
  for (let i = 0; i < out.length; i++) out[i] = shunt[i] * u[i];
  for (let link = 0; link < conductances.length; link++) {
    const flow = conductances[link] * (u[ends[2 * link]] - u[ends[2 * link + 1]]);
    out[ends[2 * link]] += flow;
    out[ends[2 * link + 1]] -= flow;
  }
  return out;
}

/** Sets the entries of the fixed nodes to 0, in place. */
export function onFree(vector: Float64Array, fixed: Uint8Array): Float64Array {
  for (let i = 0; i < vector.length; i++) if (fixed[i]) vector[i] = 0;
  return vector;
}

/** load − A u at the free nodes. */
export function residual({ network, fixed }: Equations, load: Float64Array, u: Float64Array): Float64Array {
  const r = outflow(network, u);
  for (let i = 0; i < r.length; i++) r[i] = fixed[i] ? 0 : load[i] - r[i];
  return r;
}

export function diagonalOf({ shunt, ends, conductances }: Network): Float64Array {
  const diagonal = shunt.slice();
  for (let at = 0; at < ends.length; at++) diagonal[ends[at]] += conductances[at >> 1];
  return diagonal;
}

export const freeNodes = (fixed: Uint8Array): Int32Array =>
  new Int32Array(fixed.length).map((_, node) => node).filter((node) => !fixed[node]);

/** The matrix of the free nodes, with each link as a 2 × 2 element. A node's first link also carries its shunt. */
export function elementsOf({ network, fixed }: Equations): ElementMatrix {
  const { dimension: d, points, ends, conductances } = network;
  const free = freeNodes(fixed);
  const numbers = new Int32Array(fixed.length).fill(-1);
  free.forEach((node, k) => (numbers[node] = k));
  const kept = new Int32Array(conductances.length)
    .map((_, e) => e)
    .filter((e) => !fixed[ends[2 * e]] || !fixed[ends[2 * e + 1]]);
  const matrix = {
    size: free.length,
    starts: new Int32Array(kept.length + 1).map((_, e) => 2 * e),
    indices: new Int32Array(2 * kept.length),
    values: sharedFloat64(4 * kept.length),
    valueStarts: new Float64Array(kept.length).map((_, e) => 4 * e),
    symmetric: new Uint8Array(kept.length).fill(1),
    entityStarts: new Int32Array(free.length + 1).map((_, i) => i),
    centres: new Float64Array(d * kept.length),
    dimension: d,
  };
  const shunt = network.shunt.slice();
  kept.forEach((link, e) => {
    for (let end = 0; end < 2; end++) {
      const node = ends[2 * link + end];
      matrix.indices[2 * e + end] = numbers[node];
      matrix.values[4 * e + 3 * end] = conductances[link] + shunt[node];
      matrix.values[4 * e + 1 + end] = -conductances[link];
      shunt[node] = 0;
      for (let k = 0; k < d; k++) matrix.centres[e * d + k] += points[node * d + k] / 2;
    }
  });
  return matrix;
}
