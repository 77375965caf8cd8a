import { isFitted } from '../assembly/boundary-rule.js';
import { dataPoints, isAffine } from '../assembly/cell-batch.js';
import { type CellForm, isConstant } from '../assembly/cell-form.js';
import type { Operator } from '../assembly/operator.js';
import type { Region } from '../assembly/region.js';
import { basisRuns } from '../assembly/space.js';
import { InputError } from '../errors.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import type { SolveControl } from '../problem/problem.js';
import { referenceCell } from '../reference/cell.js';
import type { Element } from '../reference/element.js';

/** A browser does not tell how much memory there is. */
const BROWSER_BYTES = 4e9;

/** The bytes that a solve may take. */
export function memoryLimit(control: SolveControl): number {
  const platform = globalThis as { process?: { availableMemory?(): number } };
  return control.memoryLimit ?? platform.process?.availableMemory?.() ?? BROWSER_BYTES;
}

export function checkMemory(needed: number, limit: number): void {
  if (needed <= limit) return;
  const [need, have] = [needed, limit].map((bytes) => `${Number((bytes / 1e9).toPrecision(3))} GB`);
  throw new InputError(
    `This problem needs about ${need} of memory, and ${have} is available. Use a coarser mesh or a lower order.`,
  );
}

/** Refuses, before anything large is allocated, a space whose numbering and vectors alone would not fit. */
export function checkSpaceFits(mesh: Mesh, element: Element, limit: number, copiesOfEachCell = 1): void {
  const functions =
    copiesOfEachCell * basisRuns(mesh, element).reduce((sum, { basis, count }) => sum + basis.size * count, 0);
  checkMemory(functions * 48, limit);
  if (functions >= 2 ** 31)
    throw new InputError(
      'This problem has too many unknowns for memory that 32 bits can index. Use a coarser mesh or a lower order.',
    );
}

/** Refuses, before they are made, coefficients at Gauss points and shifted boundary terms that would not fit. */
export function checkOperatorFits({ mesh, sides }: Region, element: Element, form: CellForm, limit: number): void {
  const d = mesh.dimension;
  const shiftedCells = new Set(sides.flatMap((rule) => (isFitted(rule) ? [] : [rule.cell]))).size;
  const share = shiftedCells / cellCount(mesh);
  const numbers = basisRuns(mesh, element).reduce((sum, run) => {
    const points = isConstant(form) && isAffine(mesh, run) ? 1 : dataPoints(run) ** d;
    const terms = referenceCell(run.basis.shape).simplex || !isAffine(mesh, run) ? (d * (d + 1)) / 2 : d;
    return sum + run.count * (terms * points + share * run.basis.size ** 2 + 6 * run.basis.size);
  }, 0);
  checkMemory(8 * numbers, limit);
}

/** The memory that an operator holds, with its right-hand side and the set-up for its products. */
export function operatorBytes({ space, factors, additions }: Operator): number {
  let bytes = 24 * space.size;
  space.blocks.forEach(({ dofs }, b) => (bytes += 3 * dofs.byteLength + factors[b].values.byteLength));
  for (const { values } of additions.values()) bytes += 1.5 * values.byteLength;
  return bytes;
}
