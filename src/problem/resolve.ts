import { InputError, type KeyPath } from '../errors.js';
import { share } from '../expression/expression.js';
import type { Condition } from './conditions.js';
import type { Equation } from './equation.js';
import { checked, constantField, type Datum, type Field, functionField, NOT_NEGATIVE } from './field.js';
import { formula, Formula, type FormulaOptions } from './formula.js';
import { expressionOf, manufacturedFlux, manufacturedSource, type ResolvedExact } from './manufacture.js';
import type { Exact, Problem } from './problem.js';
import { checkKeys, dimensionOf, isRecord, mismatch, validateProblem } from './validate.js';

export { checkedEquation, type Equation } from './equation.js';
export type { ResolvedExact } from './manufacture.js';

export interface ResolvedCondition {
  readonly kind: Condition['kind'];
  readonly epsilon: Field;
  readonly value: Field;
  readonly flux: Field;
  readonly opening?: Condition['opening'];
}

export interface ResolvedProblem {
  readonly dimension: number;
  /** Unchecked, so that it can first be extended beyond the domain. `checkedEquation` adds the checks. */
  readonly equation: Equation;
  readonly exact?: ResolvedExact;
  readonly boundaries: ReadonlyMap<string, ResolvedCondition>;
}

const isField = (datum: unknown): datum is Field => isRecord(datum) && typeof datum.evaluate === 'function';

/** Whether a datum is the word that stands for the exact solution's value or flux. */
export const isExactWord = (datum: unknown): boolean => typeof datum === 'string' && datum.trim() === 'exact';

/** The space in which a formula is read. */
export interface Setting extends Pick<FormulaOptions, 'coordinates'> {
  readonly dimension: number;
}

const settingOf = ({ mesh, coordinates }: Problem): Setting => ({
  dimension: dimensionOf(mesh),
  coordinates: 'modes' in mesh ? 'polar' : coordinates,
});

const fieldOf = (datum: unknown, problem: Problem, key: KeyPath): Field => datumField(datum, settingOf(problem), key);

/** A datum as an unchecked field. Only one under the key `boundaries` may depend on the normal. */
export function datumField(datum: unknown, { dimension, coordinates }: Setting, key: KeyPath): Field {
  if (typeof datum === 'number') return constantField(datum);
  if (typeof datum === 'function') return functionField(datum as Extract<Datum, CallableFunction>);
  if (isExactWord(datum)) throw new InputError('Only the value or flux of a boundary can be "exact".', { key });
  if (typeof datum !== 'string' && !isField(datum)) throw mismatch('a number, a formula or a function', datum, key);
  try {
    const field = typeof datum === 'string' ? formula(datum, { coordinates }) : datum;
    if (field instanceof Formula) field.checkPlace(dimension, key[0] === 'boundaries');
    return field;
  } catch (error) {
    throw error instanceof InputError ? error.at({ key }) : error;
  }
}

function sameFormula(first: Field, second: Field): boolean {
  const [a, b] = [expressionOf(first), expressionOf(second)];
  return a !== undefined && b !== undefined && new Set(share(a, b)).size === 1;
}

/** A scalar as one field, or a matrix as its entries by rows. */
export function tensorFields(tensor: unknown, setting: Setting, key: KeyPath): Field[] {
  if (!Array.isArray(tensor)) return [datumField(tensor, setting, key)];
  const d = setting.dimension;
  if (tensor.length !== d || tensor.some((row) => !Array.isArray(row) || row.length !== d)) {
    const example = JSON.stringify(
      Array.from({ length: d }, (_, i) => Array.from({ length: d }, (_, j) => +(i === j))),
    );
    throw new InputError(`In ${d}D, give one value or a ${d} × ${d} matrix such as ${example}.`, { key });
  }
  const rows: Datum[][] = tensor;
  const fields = rows.map((row, i) => row.map((entry, j) => datumField(entry, setting, [...key, i, j])));
  return fields.flatMap((row, i) =>
    row.map((field, j) =>
      j < i && (rows[i][j] === rows[j][i] || sameFormula(field, fields[j][i])) ? fields[j][i] : field,
    ),
  );
}

function uncheckedExact(exact: Exact, problem: Problem): ResolvedExact {
  const d = dimensionOf(problem.mesh);
  if (isRecord(exact) && !isField(exact)) {
    checkKeys(exact, ['value', 'gradient'], ['exact']);
    const { value, gradient } = exact;
    if (!Array.isArray(gradient) || gradient.length !== d) {
      throw mismatch(`a list of ${d}, one for each axis`, gradient, ['exact', 'gradient']);
    }
    return {
      value: fieldOf(value, problem, ['exact', 'value']),
      gradient: gradient.map((slope, axis) => fieldOf(slope, problem, ['exact', 'gradient', axis])),
    };
  }
  const value = fieldOf(exact, problem, ['exact']);
  const expression = expressionOf(value);
  return {
    value,
    gradient: expression && Array.from({ length: d }, (_, axis) => new Formula(expression).derivative(axis)),
  };
}

function checkedExact({ value, gradient }: ResolvedExact): ResolvedExact {
  return {
    value: checked(value, ['exact']),
    gradient: gradient?.map((slope, axis) => checked(slope, ['exact', 'gradient', axis])),
  };
}

/** A known solution as checked fields. It has a gradient if it is a formula, or if one is given. */
export const resolveExact = (exact: Exact, problem: Problem): ResolvedExact =>
  checkedExact(uncheckedExact(exact, problem));

/** Validates a problem and turns all its data into fields, deriving from `exact` whatever is left to it. */
export function resolveProblem(problem: Problem): ResolvedProblem {
  validateProblem(problem);
  const exact = problem.exact === undefined ? undefined : uncheckedExact(problem.exact, problem);
  const diffusion = tensorFields(problem.diffusion ?? 1, settingOf(problem), ['diffusion']);
  const reaction = fieldOf(problem.reaction ?? 0, problem, ['reaction']);
  if (exact && problem.source === undefined && problem.integrands?.cell) {
    const reason = 'The source cannot be derived from the exact solution when a cell integrand adds to the equation.';
    throw new InputError(`${reason} Give "source".`, { key: ['source'] });
  }
  const source =
    exact && problem.source === undefined
      ? manufacturedSource(exact, diffusion, reaction, problem.coordinates)
      : fieldOf(problem.source ?? 0, problem, ['source']);

  function resolveCondition(name: string, condition: Condition): ResolvedCondition {
    const keyOf = (part: string): KeyPath => ['boundaries', name, ...(condition.kind === 'robin' ? [part] : [])];
    const datum = (part: 'value' | 'flux'): Field => {
      const key = keyOf(part);
      if (!isExactWord(condition[part])) return checked(fieldOf(condition[part], problem, key), key);
      if (!exact)
        throw new InputError('The problem has no exact solution. Add "exact", or give a value here.', { key });
      return part === 'value' ? checked(exact.value, ['exact']) : checked(manufacturedFlux(exact, diffusion, key), key);
    };
    const epsilon = checked(fieldOf(condition.epsilon, problem, keyOf('epsilon')), keyOf('epsilon'), NOT_NEGATIVE);
    return { kind: condition.kind, epsilon, value: datum('value'), flux: datum('flux'), opening: condition.opening };
  }

  const conditions = Object.entries(problem.boundaries ?? {});
  return {
    dimension: dimensionOf(problem.mesh),
    equation: { diffusion, reaction, source },
    exact: exact && checkedExact(exact),
    boundaries: new Map(conditions.map(([name, condition]) => [name, resolveCondition(name, condition)])),
  };
}
