import { formatPoint, InputError, type KeyPath } from '../errors.js';
import { checked, type Field, POSITIVE, type Sample, valuesOf } from './field.js';

/** The coefficients of −∇·(κ∇u) + αu = f. */
export interface Equation {
  /** One field, or d × d by rows. In a symmetric matrix, entries (i, j) and (j, i) are the same object. */
  readonly diffusion: readonly Field[];
  readonly reaction: Field;
  readonly source: Field;
}

/** The equation with each of its fields changed. Entries of κ that were one object stay so. */
export function mapEquation(
  { diffusion, reaction, source }: Equation,
  change: (field: Field, isScalarDiffusion: boolean) => Field,
): Equation {
  const entries = diffusion.map((field) => change(field, diffusion.length === 1));
  return {
    diffusion: diffusion.map((field) => entries[diffusion.indexOf(field)]),
    reaction: change(reaction, false),
    source: change(source, false),
  };
}

/** Whether the symmetric part of the 2 × 2 or 3 × 3 matrix at point q has positive pivots. */
function isPositiveDefinite(entries: readonly ArrayLike<number>[], q: number): boolean {
  const d = entries.length === 4 ? 2 : 3;
  const first = entries[0][q];
  const s01 = (entries[1][q] + entries[d][q]) / 2;
  const second = entries[d + 1][q] - (s01 / first) * s01;
  if (d === 2) return first > 0 && second > 0;
  const s02 = (entries[2][q] + entries[6][q]) / 2;
  const s12 = (entries[5][q] + entries[7][q]) / 2 - (s01 / first) * s02;
  return first > 0 && second > 0 && entries[8][q] - (s02 / first) * s02 - (s12 / second) * s12 > 0;
}

function checkDefinite(entries: readonly ArrayLike<number>[], key: KeyPath, sample?: Sample): void {
  for (let q = 0; q < entries[0].length; q++) {
    if (isPositiveDefinite(entries, q)) continue;
    const where = sample
      ? ` at ${formatPoint(sample.points.subarray(q * sample.dimension, (q + 1) * sample.dimension))}`
      : '';
    const found = formatPoint(entries.map((entry) => entry[q]));
    throw new InputError(`The matrix must be positive definite, but its entries${where} are ${found}.`, { key });
  }
}

/** The check of the whole matrix rides on its first varying entry, so that constant entries stay constant. */
function checkedMatrix(matrix: readonly Field[], key: KeyPath): Field[] {
  const d = Math.sqrt(matrix.length);
  const wrap = (entry: Field, k: number): Field => checked(entry, [...key, Math.floor(k / d), k % d]);
  const finite = matrix.map(wrap);
  const carrier = matrix.findIndex((entry) => entry.constant === undefined);
  const wrapped = [...finite];
  if (carrier < 0) {
    checkDefinite(
      matrix.map((entry) => [entry.constant as number]),
      key,
    );
  } else {
    wrapped[carrier] = {
      evaluate(sample, out) {
        const entries = finite.map((entry) => valuesOf(entry, sample));
        checkDefinite(entries, key, sample);
        out.set(entries[carrier]);
      },
    };
  }
  return matrix.map((entry) => wrapped[matrix.indexOf(entry)]);
}

/** The same scalar or matrix, which refuses to be anything but positive definite wherever it is sampled. */
export const checkedTensor = (tensor: readonly Field[], key: KeyPath): Field[] =>
  tensor.length === 1 ? [checked(tensor[0], key, POSITIVE)] : checkedMatrix(tensor, key);

/** The same equation, which refuses data that are not finite, and a κ that is not positive, wherever it is sampled. */
export function checkedEquation({ diffusion, reaction, source }: Equation): Equation {
  return {
    diffusion: checkedTensor(diffusion, ['diffusion']),
    reaction: checked(reaction, ['reaction']),
    source: checked(source, ['source']),
  };
}
