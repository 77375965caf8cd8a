import { InputError, suggest } from '../errors.js';
import { memoize } from '../memo.js';
import { type Basis, BASIS_FAMILIES, type BasisFamily } from './basis.js';
import { CELL_SHAPES, type CellShape, referenceCell } from './cell.js';
import { modalTriangle, simplexLagrange } from './simplex-bases.js';
import { tensorBasis } from './tensor-basis.js';

/** A choice of basis for every cell of a mesh. */
export interface Element {
  readonly basis: BasisFamily;
  /** One order; or one for each axis of a box of quadrilaterals or hexahedra; or one for each cell of an interval. */
  readonly order: number | readonly number[];
}

/** Nodal elements: Gauss-Lobatto nodes on tensor cells, warp-and-blend nodes on triangles and tetrahedra. */
export const lagrange = (order: Element['order']): Element => ({ basis: 'lagrange', order });

/** Hierarchical Jacobi elements, on tensor cells and triangles. */
export const modal = (order: Element['order']): Element => ({ basis: 'modal', order });

/** Wang-Ball elements, on tensor cells. */
export const wangBall = (order: Element['order']): Element => ({ basis: 'wang-ball', order });

/** Past these a cell's matrix takes hundreds of megabytes, or the warp-and-blend nodes lose their conditioning. */
export const MAX_ORDER: Record<CellShape, number> = {
  interval: 100,
  triangle: 24,
  quadrilateral: 32,
  tetrahedron: 15,
  hexahedron: 14,
};

const build = memoize((shape: CellShape, family: BasisFamily, orders: readonly number[]): Basis => {
  if (shape !== 'triangle' && shape !== 'tetrahedron') return tensorBasis(shape, family, orders);
  if (family === 'lagrange') return simplexLagrange(shape, orders[0]);
  if (family === 'modal' && shape === 'triangle') return modalTriangle(orders[0]);
  const offered = shape === 'triangle' ? '"lagrange" or "modal"' : '"lagrange"';
  throw new InputError(`The ${family} basis is not defined on a ${shape}. Use ${offered}.`, {
    key: ['element', 'basis'],
  });
});

/** The basis of an element on one reference cell. A list of orders gives one for each axis of a tensor cell. */
export function createBasis(shape: CellShape, { basis, order }: Element): Basis {
  if (!CELL_SHAPES.includes(shape))
    throw new InputError(`Unknown cell "${shape}". ${suggest(`${shape}`, CELL_SHAPES)}`);
  if (!BASIS_FAMILIES.includes(basis)) {
    const key = ['element', 'basis'];
    throw new InputError(`Unknown basis "${basis}". ${suggest(`${basis}`, BASIS_FAMILIES)}`, { key });
  }
  const { dimension, simplex } = referenceCell(shape);
  const orders: readonly number[] = Array.isArray(order) ? order : Array(dimension).fill(order);
  const refuse = (reason: string): InputError => new InputError(reason, { key: ['element', 'order'] });
  if (orders.some((p) => !Number.isInteger(p) || p < 1 || p > MAX_ORDER[shape])) {
    throw refuse(`On ${shape} cells the order must be a whole number from 1 to ${MAX_ORDER[shape]}, not ${order}.`);
  }
  if (simplex && orders.some((p) => p !== orders[0])) throw refuse(`A ${shape} has one order for all directions.`);
  if (orders.length !== dimension) throw refuse(`Give one order, or one for each of the ${dimension} axes.`);
  return build(shape, basis, orders);
}
