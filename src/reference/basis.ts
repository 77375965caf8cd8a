import { type CellShape, referenceCell } from './cell.js';
import { lattice } from './lattice.js';
import type { LineBasis } from './line-bases.js';

export const BASIS_FAMILIES = ['lagrange', 'modal', 'wang-ball'] as const;
/** The kinds of basis. Not every shape has them all. */
export type BasisFamily = (typeof BASIS_FAMILIES)[number];

/** A basis of `size` functions at some points. */
export interface Table {
  /** Function i at point q is `values[q * size + i]`. */
  readonly values: Float64Array;
  /** Its derivative along reference axis k is `gradients[(q * dimension + k) * size + i]`. */
  readonly gradients: Float64Array;
}

/** Functions of a basis, each with the sign under which it agrees with its counterpart in a neighbouring cell. */
export interface SignedFunctions {
  readonly indices: readonly number[];
  readonly signs: readonly number[];
}

/** A basis of polynomials on a reference cell that can be joined continuously to its neighbours. */
export interface Basis {
  readonly shape: CellShape;
  readonly family: BasisFamily;
  /** The highest of `orders`. */
  readonly order: number;
  /** The degree along each axis. */
  readonly orders: readonly number[];
  readonly size: number;
  /** A lattice point for each function. The function belongs to the vertex, edge, face or interior that holds it. */
  readonly lattice: readonly (readonly number[])[];
  /** The point at which each function is 1 and the others 0, for a Lagrange basis. */
  readonly nodes?: Float64Array;
  /** The one-dimensional bases whose product this is, on a tensor cell. */
  readonly factors?: readonly LineBasis[];
  /** Values and gradients at reference points, inside the cell or outside. */
  tabulate(points: Float64Array): Table;
}

/** The functions that vanish on the whole boundary of the cell. */
export function interiorFunctions({ shape, lattice: points, orders }: Basis): number[] {
  const { simplex } = referenceCell(shape);
  const inside = (point: readonly number[]): boolean =>
    point.every((i, k) => i > 0 && i < orders[k]) && (!simplex || point.reduce((a, b) => a + b) < orders[0]);
  return points.flatMap((point, index) => (inside(point) ? [index] : []));
}

/**
 * The functions that belong to a vertex, edge or face, given as the cell's vertices in order around it. Two cells that
 * list a shared entity from the same vertex and in the same direction get functions that agree on it one for one.
 */
export function entityFunctions(basis: Basis, vertices: readonly number[]): SignedFunctions {
  const cell = referenceCell(basis.shape);
  const corners = vertices.map((v) => cell.vertices[v].map((r) => (r + 1) / 2));
  const ends = vertices.length === 4 ? [corners[1], corners[3]] : corners.slice(1);
  const steps = ends.map((end) => end.map((bit, k) => bit - corners[0][k]));
  const orders = steps.map((step) => basis.orders[step.findIndex((change) => change !== 0)]);
  // A modal function keeps its place when its edge is reversed, and changes sign if it is odd.
  const reversed = steps.map(
    (step) => basis.family === 'modal' && (cell.simplex ? vertices[0] > vertices[1] : step.includes(-1)),
  );
  const indexOf = new Map(basis.lattice.map((point, index) => [point.join(), index]));
  const [indices, signs]: number[][] = [[], []];
  for (const place of lattice(false, orders)) {
    if (place.some((t, a) => t === 0 || t === orders[a])) continue;
    if (cell.simplex && place.reduce((a, b) => a + b, 0) >= basis.order) continue;
    const taken = place.map((t, a) => (reversed[a] ? orders[a] - t : t));
    const point = corners[0].map((bit, k) => taken.reduce((i, t, a) => i + t * steps[a][k], bit * basis.orders[k]));
    indices.push(indexOf.get(point.join()) as number);
    signs.push(place.reduce((sign, t, a) => (reversed[a] && t % 2 === 0 ? -sign : sign), 1));
  }
  return { indices, signs };
}

/** The functions that do not vanish on a facet. */
export function facetFunctions(basis: Basis, facet: number): number[] {
  const cell = referenceCell(basis.shape);
  return cell.entities
    .flat()
    .filter((entity) => entity.every((v) => cell.facets[facet].includes(v)))
    .flatMap((entity) => entityFunctions(basis, entity).indices);
}

/** The same basis with function `sequence[i]` in place i. */
export function reorder(basis: Basis, sequence: readonly number[]): Basis {
  const { size, nodes, orders } = basis;
  const d = orders.length;
  const permute = (rows: Float64Array): Float64Array => {
    const result = new Float64Array(rows.length);
    for (let row = 0; row < rows.length; row += size) {
      for (let i = 0; i < size; i++) result[row + i] = rows[row + sequence[i]];
    }
    return result;
  };
  return {
    ...basis,
    lattice: sequence.map((i) => basis.lattice[i]),
    nodes: nodes?.map((_, at) => nodes[sequence[Math.floor(at / d)] * d + (at % d)]),
    tabulate(points) {
      const { values, gradients } = basis.tabulate(points);
      return { values: permute(values), gradients: permute(gradients) };
    },
  };
}
