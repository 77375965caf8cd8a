import { InputError, type KeyPath } from '../errors.js';
import { derivative } from '../expression/derivative.js';
import { divide, type Expression, literal, multiply, negate, sum, variable } from '../expression/expression.js';
import { constantField, type Field, valuesOf } from './field.js';
import { AXES, Formula } from './formula.js';
import type { Coordinates } from './problem.js';

export interface ResolvedExact {
  readonly value: Field;
  readonly gradient?: readonly Field[];
}

export function expressionOf(field: Field): Expression | undefined {
  if (field instanceof Formula) return field.expression;
  return field.constant === undefined ? undefined : literal(field.constant);
}

/** Σ aᵢbᵢ, which is itself a formula if every factor is. */
function dot(a: readonly Field[], b: readonly Field[]): Field {
  const [left, right] = [a, b].map((fields) => fields.flatMap((field) => expressionOf(field) ?? []));
  if (left.length === a.length && right.length === b.length) {
    return new Formula(sum(left.map((factor, i) => multiply(factor, right[i]))));
  }
  return {
    evaluate(sample, out) {
      out.fill(0);
      for (let i = 0; i < a.length; i++) {
        const [first, second] = [valuesOf(a[i], sample), valuesOf(b[i], sample)];
        for (let q = 0; q < out.length; q++) out[q] += first[q] * second[q];
      }
    },
  };
}

/** κ∇u. */
function fluxVector(diffusion: readonly Field[], gradient: readonly Field[]): Field[] {
  const d = gradient.length;
  return gradient.map((slope, i) =>
    diffusion.length === 1 ? dot(diffusion, [slope]) : dot(diffusion.slice(i * d, (i + 1) * d), gradient),
  );
}

/** κ∇u · n, for the boundary datum at `key`. */
export function manufacturedFlux({ gradient }: ResolvedExact, diffusion: readonly Field[], key: KeyPath): Field {
  if (!gradient) {
    const reason = 'The exact flux needs the gradient of the exact solution.';
    throw new InputError(`${reason} Give "exact" as a formula, or as { value, gradient }.`, { key });
  }
  const normal = gradient.map((_, axis) => new Formula(variable(`n${AXES[axis]}`)));
  return dot(fluxVector(diffusion, gradient), normal);
}

/** f = −∇·(κ∇u) + αu. */
export function manufacturedSource(
  { value, gradient }: ResolvedExact,
  diffusion: readonly Field[],
  reaction: Field,
  coordinates?: Coordinates,
): Field {
  const flux = gradient && fluxVector(diffusion, gradient).map(expressionOf);
  if (!flux?.every((component) => component !== undefined)) {
    const culprit = diffusion.every(expressionOf) ? 'exact' : 'diffusion';
    const reason = `The source cannot be derived from the exact solution, because "${culprit}" is not a formula.`;
    throw new InputError(`${reason} Give "source", or write "${culprit}" as text.`, { key: ['source'] });
  }
  const spreading = coordinates === 'axisymmetric' ? [divide(flux[0], variable('x'))] : [];
  const divergence = sum([...flux.map((component, axis) => derivative(component, AXES[axis])), ...spreading]);
  return dot([constantField(1), reaction], [new Formula(negate(divergence)), value]);
}
