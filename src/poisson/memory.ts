import { basisRuns } from '../assembly/space.js';
import { InputError } from '../errors.js';
import type { Mesh } from '../mesh/mesh.js';
import type { SolveControl } from '../problem/problem.js';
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
export function checkSpaceFits(mesh: Mesh, element: Element, limit: number): void {
  const functions = basisRuns(mesh, element).reduce((sum, { basis, count }) => sum + basis.size * count, 0);
  checkMemory(functions * 48, limit);
  if (functions >= 2 ** 31)
    throw new InputError(
      'This problem has too many unknowns for memory that 32 bits can index. Use a coarser mesh or a lower order.',
    );
}
