// What a look at an operator's factors tells about how well multigrid will do on it.
import { gaussGrid } from '../assembly/cell-batch.js';
import { type CellFactors, factorStart } from '../assembly/cell-factors.js';
import type { Operator } from '../assembly/operator.js';
import type { SpaceBlock } from '../assembly/space.js';
import { sharedFloat64 } from '../linalg/parallel.js';
import { perObject } from '../memo.js';
import { cellVertices, type Mesh, vertexCount } from '../mesh/mesh.js';

export interface Survey {
  /** The factors to precondition with: their means over each cell, if they vary little there, or else themselves. */
  readonly factors: readonly CellFactors[];
  /** About the ratio of the extreme eigenvalues of G over the mesh. Contrast in κ and stretched cells both raise it. */
  readonly roughness: number;
  /** About the same ratio within a typical cell. */
  readonly anisotropy: number;
  /** Whether the reaction is negative anywhere. */
  readonly indefinite: boolean;
  /**
   * The cells whose boundary terms are not symmetric, and one more layer. Nearly singular modes of those terms reach
   * into that layer, and without it each one would cost iterations.
   */
  readonly stripCells: readonly number[];
  readonly symmetric: boolean;
}

/** How far G may stray from its mean. Boundary terms are made for the true G, and so allow less. */
const [STRAY, STRAY_WITH_BOUNDARY_TERMS] = [0.4, 0.1];

function meansOf({ basis }: SpaceBlock, factors: CellFactors): CellFactors {
  const { stored, width, values } = factors;
  if (stored === 1) return factors;
  const { weights } = gaussGrid(basis.shape, factors.gaussPoints);
  const volume = weights.reduce((a, b) => a + b);
  const means = sharedFloat64(values.length / stored);
  for (let to = 0, at = 0; to < means.length; to += width) {
    for (let q = 0; q < stored; q++)
      for (let c = 0; c < width; c++) means[to + c] += (weights[q] / volume) * values[at++];
  }
  return { ...factors, stored: 1, values: means };
}

/** det G over the product of its diagonal, for the symmetric part of its leading d × d block: 1 for right angles. */
function squareness(g: Float64Array, d: number): number {
  const m = d + 1;
  const cosine = (a: number, b: number): number =>
    b < d
      ? (g[a * m + b] + g[b * m + a]) / (2 * Math.sqrt(Math.abs(g[a * m + a])) * Math.sqrt(Math.abs(g[b * m + b])))
      : 0;
  const [x, y, z] = [cosine(0, 1), cosine(0, 2), cosine(1, 2)];
  return 1 + 2 * x * y * z - x * x - y * y - z * z;
}

interface BlockSurvey {
  means: CellFactors;
  stray: number;
  least: number;
  most: number;
  logAnisotropy: number;
  indefinite: boolean;
}

function surveyBlock(block: SpaceBlock, factors: CellFactors): BlockSurvey {
  const { terms, stored, width, values, symmetric } = factors;
  const means = meansOf(block, factors);
  const d = block.basis.orders.length;
  const m = d + 1;
  const [g, sizes] = [new Float64Array(m * m), new Float64Array(m)];
  const found = { means, stray: 0, least: Infinity, most: 0, logAnisotropy: 0, indefinite: false };
  for (let c = 0; c < block.count; c++) {
    const [start, meanStart] = [factorStart(factors, c), factorStart(means, c)];
    for (let t = 0; t < terms.length; t++) {
      g[terms[t][0] * m + terms[t][1]] = means.values[meanStart + t * width];
      if (symmetric) g[terms[t][1] * m + terms[t][0]] = means.values[meanStart + t * width];
    }
    let [least, most] = [Infinity, 0];
    for (let a = 0; a < d; a++) {
      sizes[a] = Math.abs(g[a * m + a]);
      least = Math.min(least, sizes[a]);
      most = Math.max(most, sizes[a]);
    }
    sizes[d] = Math.abs(g[m * m - 1]) + least;
    const square = Math.max(squareness(g, d), Number.EPSILON);
    found.logAnisotropy += Math.log(most / (least * square));
    for (let t = 0; t < terms.length; t++) {
      const [a, b] = terms[t];
      let [low, high] = [Infinity, -Infinity];
      for (let q = 0, at = start + t * stored * width; q < stored; q++, at += width) {
        if (values[at] < low) low = values[at];
        if (values[at] > high) high = values[at];
      }
      const mean = g[a * m + b];
      found.stray = Math.max(
        found.stray,
        Math.max(high - mean, mean - low) / Math.sqrt(sizes[a]) / Math.sqrt(sizes[b]),
      );
      if (a === b && low < 0) found.indefinite = true;
      if (a !== b || a === d) continue;
      found.least = Math.min(found.least, Math.abs(low) * square);
      found.most = Math.max(found.most, high);
    }
  }
  return found;
}

/** The given cells and those that share a vertex with one. */
function withNeighbours(mesh: Mesh, cells: readonly number[]): number[] {
  const touched = new Uint8Array(vertexCount(mesh));
  for (const cell of cells) for (const vertex of cellVertices(mesh, cell)) touched[vertex] = 1;
  const found = new Set<number>();
  for (const { first, count, vertices } of cells.length > 0 ? mesh.blocks : []) {
    vertices.forEach((vertex, at) => touched[vertex] && found.add(first + Math.floor((at * count) / vertices.length)));
  }
  return [...found];
}

export const surveyOf = perObject(({ space, factors, additions, couplings = [] }: Operator): Survey => {
  const found = space.blocks.map((block, b) => surveyBlock(block, factors[b]));
  const unsymmetric = [...additions].flatMap(([cell, { symmetric }]) => (symmetric ? [] : [cell]));
  const stripCells = withNeighbours(space.mesh, unsymmetric);
  const allowed = stripCells.length > 0 ? 0 : additions.size > 0 ? STRAY_WITH_BOUNDARY_TERMS : STRAY;
  const cells = space.blocks.reduce((sum, { count }) => sum + count, 0);
  return {
    factors: found.map(({ means, stray }, b) => (stray <= allowed ? means : factors[b])),
    roughness: Math.max(...found.map(({ most }) => most)) / Math.min(...found.map(({ least }) => least)),
    anisotropy: Math.exp(found.reduce((sum, { logAnisotropy }) => sum + logAnisotropy, 0) / cells),
    indefinite: found.some(({ indefinite }) => indefinite),
    stripCells,
    symmetric: stripCells.length === 0 && [...factors, ...couplings].every(({ symmetric }) => symmetric),
  };
});
