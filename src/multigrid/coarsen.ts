// The same problem in a Lagrange space on the same mesh, of the same order or a lower one.
import { type CellFactors, exactPoints } from '../assembly/cell-factors.js';
import type { CellAddition, Operator } from '../assembly/operator.js';
import { blockIndex, createSpace, type Space } from '../assembly/space.js';
import { product, transpose } from '../linalg/row-major.js';
import { perObject } from '../memo.js';
import { type Basis, facetFunctions } from '../reference/basis.js';
import { referenceCell } from '../reference/cell.js';
import { interpolationMatrix, interpolationNodes } from '../reference/convert.js';
import { lagrange } from '../reference/element.js';

/** An operator, with 1 for each unknown that a strong condition fixes. */
export interface System {
  readonly operator: Operator;
  readonly fixed: Uint8Array;
}

/** For each function, the facets on which it does not vanish, as bits. They tell its vertex, edge, face or interior. */
const facetBits = perObject((basis: Basis): Int32Array => {
  const bits = new Int32Array(basis.size);
  referenceCell(basis.shape).facets.forEach((_, facet) => {
    for (const i of facetFunctions(basis, facet)) bits[i] |= 1 << facet;
  });
  return bits;
});

const embeddings = perObject((fine: Basis) =>
  perObject((coarse: Basis): Float64Array => {
    const { values } = coarse.tabulate(interpolationNodes(fine));
    const matrix = fine.nodes ? values : product(interpolationMatrix(fine), values, fine.size);
    // A function's coefficients on a facet where it vanishes are zero, and not just round-off.
    const [rows, columns] = [facetBits(fine), facetBits(coarse)];
    return matrix.map((entry, at) => (rows[Math.floor(at / coarse.size)] & ~columns[at % coarse.size] ? 0 : entry));
  }),
);

/** The row-major matrix P whose column j holds the coefficients of coarse function j in the fine basis. */
export const embedding = (fine: Basis, coarse: Basis): Float64Array => embeddings(fine)(coarse);

function coarseFixed(fine: Space, fixed: Uint8Array, coarse: Space): Uint8Array {
  const result = new Uint8Array(coarse.size);
  coarse.blocks.forEach(({ basis, count, dofs }, b) => {
    const parent = fine.blocks[b];
    const twins = facetBits(basis).map((bits) => facetBits(parent.basis).indexOf(bits));
    for (let c = 0, at = 0; c < count; c++) {
      for (let j = 0; j < basis.size; j++) result[dofs[at++]] = fixed[parent.dofs[c * parent.basis.size + twins[j]]];
    }
  });
  return result;
}

/** Factors that are constant in each cell need only the Gauss points of the basis that they are used with. */
export const fitFactors = (space: Space, factors: readonly CellFactors[]): CellFactors[] =>
  factors.map((own, b) =>
    own.stored > 1 ? own : { ...own, gaussPoints: exactPoints(space.blocks[b].basis, own.terms) },
  );

/** Pᵀ A P for the Lagrange space whose order along each axis is `lower` of the present one. */
export function coarsen({ operator, fixed }: System, lower: (order: number) => number): System {
  const fine = operator.space;
  const orders = fine.blocks[0].basis.orders.map(lower);
  const space = createSpace(fine.mesh, lagrange(orders.every((order) => order === orders[0]) ? orders[0] : orders));
  const additions = new Map<number, CellAddition>();
  for (const [cell, { values, symmetric }] of operator.additions) {
    const b = blockIndex(fine, cell);
    const [from, to] = [fine.blocks[b].basis, space.blocks[b].basis];
    const p = embedding(from, to);
    additions.set(cell, {
      values: product(transpose(p, to.size), product(values, p, from.size), from.size),
      symmetric,
    });
  }
  return {
    operator: { space, factors: fitFactors(space, operator.factors), additions },
    fixed: coarseFixed(fine, fixed, space),
  };
}
