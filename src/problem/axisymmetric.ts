// A body of revolution is solved in its half plane (r, z), as the plane problem whose data carry the weight 2πr.
import { type Field, productField, valuesOf } from './field.js';
import type { ResolvedCondition } from './resolve.js';

/** 2πr. */
export const CIRCUMFERENCE: Field = {
  evaluate({ points }, out) {
    for (let q = 0; q < out.length; q++) out[q] = 2 * Math.PI * points[2 * q];
  },
};

export const revolveField = (field: Field): Field =>
  field.constant === 0 ? field : productField(field, CIRCUMFERENCE);

/** The flux gains the weight with κ, so ε must lose it. */
export function revolveCondition(condition: ResolvedCondition): ResolvedCondition {
  const { epsilon, flux } = condition;
  const relieved: Field = {
    evaluate(sample, out) {
      epsilon.evaluate(sample, out);
      valuesOf(CIRCUMFERENCE, sample).forEach((weight, q) => (out[q] &&= out[q] / Math.abs(weight)));
    },
  };
  const isLimit = epsilon.constant === 0 || epsilon.constant === Infinity;
  return { ...condition, epsilon: isLimit ? epsilon : relieved, flux: revolveField(flux) };
}
