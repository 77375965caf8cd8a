import { InputError } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import { CellMap, cellSize } from '../mesh/cell-map.js';
import { geometricOrder } from '../mesh/describe.js';
import { cellCount, type Mesh, pointAt } from '../mesh/mesh.js';
import type { Field } from '../problem/field.js';
import type { Piecewise, Solution } from '../problem/solution.js';
import { type CellShape, referenceCell } from '../reference/cell.js';
import { latticeCoordinates, type NodeOrder, orderedLattice } from './node-order.js';
import { type DataArray, vtuDocument } from './vtu-document.js';

/** About 1.5 GB of file. */
const MAX_POINTS = 15_000_000;

const LAGRANGE_TYPES: Record<CellShape, number> = {
  interval: 68,
  triangle: 69,
  quadrilateral: 70,
  tetrahedron: 71,
  hexahedron: 72,
};

const VTK_ORDER: NodeOrder = {
  rows: true,
  entities: {
    interval: '',
    triangle: '01 12 20',
    quadrilateral: '01 12 32 03',
    tetrahedron: '01 12 20 03 13 23  013 231 032 021',
    hexahedron: '01 12 32 03 45 56 76 47 04 15 26 37  0374 1265 0154 3267 0123 4567',
  },
};

/** The solution at the nodes of VTK's cells, with as many coordinates as the mesh has. */
interface Samples {
  readonly points: Float64Array;
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  /** Where the points of each cell end. */
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
}

function sampleCells(piecewise: Piecewise): Samples {
  const { mesh } = piecewise;
  const d = mesh.dimension;
  const order = Math.max(piecewise.order, geometricOrder(mesh));
  const lattices = mesh.blocks.map(({ shape }) => orderedLattice(VTK_ORDER, shape, order));
  const total = mesh.blocks.reduce((sum, { count }, b) => sum + count * lattices[b].length, 0);
  if (total > MAX_POINTS) throw new InputError(`A VTU file would have ${total} points; the limit is ${MAX_POINTS}.`);
  const [points, values, gradients] = [d, 1, d].map((width) => new Float64Array(width * total));
  const [offsets, types] = [new Int32Array(cellCount(mesh)), new Uint8Array(cellCount(mesh))];
  let at = 0;
  mesh.blocks.forEach((block, b) => {
    // VTK gives a mirrored cell a negative volume, so such a cell is written with two axes swapped.
    const swapped = lattices[b].map(([i, j, ...rest]) => (d === 1 ? [order - i] : [j, i, ...rest]));
    const maps = [lattices[b], swapped].map((nodes) => new CellMap(mesh, block, latticeCoordinates(nodes, order)));
    const centre = new CellMap(mesh, block, Float64Array.from(referenceCell(block.shape).centre));
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      const map = maps[centre.moveTo(cell).determinants[0] < 0 ? 1 : 0].moveTo(cell);
      const sample = piecewise.sample(cell, map.reference);
      points.set(map.points, at * d);
      values.set(sample.values, at);
      gradients.set(sample.gradients, at * d);
      offsets[cell] = at += map.count;
      types[cell] = LAGRANGE_TYPES[block.shape];
    }
  });
  return { points, values, gradients, offsets, types };
}

/** Evaluates a field that may refuse some of the points, as at a singularity outside the domain. Those get NaN. */
function evaluateWherePossible(field: Field, dimension: number, points: Float64Array, out: Float64Array): void {
  try {
    field.evaluate({ dimension, points }, out);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (out.length === 1) return void out.fill(NaN);
    const half = out.length >> 1;
    evaluateWherePossible(field, dimension, points.subarray(0, half * dimension), out.subarray(0, half));
    evaluateWherePossible(field, dimension, points.subarray(half * dimension), out.subarray(half));
  }
}

function errorsOf(exact: Field, dimension: number, { points, values }: Samples): Float64Array {
  const truth = new Float64Array(values.length);
  evaluateWherePossible(exact, dimension, points, truth);
  return truth.map((value, q) => (Number.isFinite(value) ? values[q] - value : NaN));
}

/** The signed distance, held at three cell sizes, beyond which a shape need not know it. */
function distancesTo(domain: Shape, mesh: Mesh, { points, values, offsets }: Samples): Float64Array {
  const distances = new Float64Array(values.length);
  for (let cell = 0, q = 0; cell < offsets.length; cell++) {
    const size = cellSize(mesh, cell);
    for (; q < offsets[cell]; q++) {
      const distance = domain.distance(pointAt(points, q, mesh.dimension), size);
      distances[q] = Math.max(-3 * size, Math.min(3 * size, distance));
    }
  }
  return distances;
}

function inThreeDimensions(vectors: Float64Array, d: number): Float64Array {
  if (d === 3) return vectors;
  const padded = new Float64Array((vectors.length / d) * 3);
  for (let q = 0; q * d < vectors.length; q++) for (let i = 0; i < d; i++) padded[3 * q + i] = vectors[q * d + i];
  return padded;
}

/**
 * A solution as a VTU file of Lagrange cells, for ParaView. Its point data are `u`, `gradient`, `error` (u minus the
 * exact solution) and `distance` (to an embedded boundary, negative inside). Each cell has points of its own, since
 * the gradient jumps between cells. A complex solution adds `u_imaginary` and `gradient_imaginary`.
 */
export function formatVtu({
  piecewise,
  exact,
  embedding,
  imaginary,
}: Pick<Solution, 'piecewise' | 'exact' | 'embedding' | 'imaginary'>): Uint8Array {
  const { mesh } = piecewise;
  const d = mesh.dimension;
  const samples = sampleCells(piecewise);
  const data: DataArray[] = [
    { name: 'u', components: 1, values: samples.values },
    { name: 'gradient', components: 3, values: inThreeDimensions(samples.gradients, d) },
  ];
  if (imaginary) {
    const { values, gradients } = sampleCells(imaginary.piecewise);
    data.push(
      { name: 'u_imaginary', components: 1, values },
      { name: 'gradient_imaginary', components: 3, values: inThreeDimensions(gradients, d) },
    );
  }
  if (exact) data.push({ name: 'error', components: 1, values: errorsOf(exact, d, samples) });
  if (embedding) data.push({ name: 'distance', components: 1, values: distancesTo(embedding.domain, mesh, samples) });
  return vtuDocument(inThreeDimensions(samples.points, d), samples.offsets, samples.types, data);
}
