import { formatPoint, InputError } from '../errors.js';
import { pointAt } from '../mesh/mesh.js';
import { type Field, type Sample, valuesOf } from '../problem/field.js';
import { type Integrands, unitJet } from '../problem/integrands.js';

/**
 * The integrand over cells, Σ C_ab ∂ₐv ∂_b u, where slots 0 … d − 1 stand for the derivatives and slot d for the
 * value. Diffusion fills the leading d × d block of C, reaction its last entry, and a caller's integrand any.
 */
export interface CellForm {
  readonly diffusion: readonly Field[];
  readonly reaction: Field;
  readonly integrand?: Integrands['cell'];
}

/** C is symmetric if κ is: its mirrored entries are then one and the same field. */
export function isSymmetric({ diffusion, integrand }: CellForm): boolean {
  const d = Math.sqrt(diffusion.length);
  return !integrand && diffusion.every((field, at) => field === diffusion[(at % d) * d + Math.floor(at / d)]);
}

export const isConstant = ({ diffusion, reaction, integrand }: CellForm): boolean =>
  !integrand && [...diffusion, reaction].every((field) => field.constant !== undefined);

/** C at each point of a sample, row-major. */
export function coefficientMatrices({ diffusion, reaction, integrand }: CellForm, sample: Sample): Float64Array {
  const d = sample.dimension;
  const [m, count] = [d + 1, sample.points.length / d];
  const matrices = new Float64Array(count * m * m);
  const place = (values: Float64Array, a: number, b: number): void => {
    for (let q = 0; q < count; q++) matrices[(q * m + a) * m + b] = values[q];
  };
  place(valuesOf(reaction, sample), d, d);
  diffusion.forEach((field, at) => {
    const values = valuesOf(field, sample);
    if (diffusion.length > 1) place(values, Math.floor(at / d), at % d);
    else for (let a = 0; a < d; a++) place(values, a, a);
  });
  if (!integrand) return matrices;

  const units = Array.from({ length: m }, (_, slot) => unitJet(d, slot));
  for (let q = 0; q < count; q++) {
    const x = pointAt(sample.points, q, d);
    for (let at = 0; at < m * m; at++) {
      const coefficient = integrand(units[at % m], units[Math.floor(at / m)], x);
      matrices[q * m * m + at] += finiteIntegrand(coefficient, 'cell', x);
    }
  }
  return matrices;
}

/** Passes on what a caller's integrand returned, if it is a finite number. */
export function finiteIntegrand(value: number, kind: keyof Integrands, x: Float64Array): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`The integrand is ${value} at ${formatPoint(x)}.`, { key: ['integrands', kind] });
}
