import { constantField, type Field, productField, valuesOf } from '../problem/field.js';

export const [ZERO, ONE] = [constantField(0), constantField(1)];

export const scaledField = (field: Field, factor: number): Field =>
  field.constant === undefined ? productField(field, constantField(factor)) : constantField(factor * field.constant);

export function sumField(first: Field, second: Field): Field {
  if (first.constant === 0 || second.constant === 0) return first.constant === 0 ? second : first;
  if (first.constant !== undefined && second.constant !== undefined)
    return constantField(first.constant + second.constant);
  return {
    evaluate(sample, out) {
      first.evaluate(sample, out);
      valuesOf(second, sample).forEach((value, q) => (out[q] += value));
    },
  };
}
