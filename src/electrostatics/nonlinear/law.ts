// A dielectric's stored energy W(p, x), with its exact derivatives by the polarisation.
import { formatPoint, InputError, type KeyPath } from '../../errors.js';
import { derivative } from '../../expression/derivative.js';
import { batchFunction, type BatchFunction } from '../../expression/evaluate.js';
import { type Expression, literal, variable, variablesOf } from '../../expression/expression.js';
import { parse } from '../../expression/parse.js';
import { perObject } from '../../memo.js';
import { AXES } from '../../problem/formula.js';
import { isRecord, mismatch } from '../../problem/validate.js';
import type { Model, ModelMaterial } from '../model.js';
import type { StoredEnergy } from '../problem.js';

function expressionOf(energy: StoredEnergy, names: readonly string[], key: KeyPath): Expression {
  const { formula, parameters = {} } = isRecord(energy as unknown)
    ? (energy as Exclude<StoredEnergy, string>)
    : { formula: energy };
  if (typeof formula !== 'string') throw mismatch(`a formula of ${names.join(', ')}`, formula, key);
  const get = (name: string): Expression | undefined => {
    if (!Object.hasOwn(parameters, name)) return names.includes(name) ? variable(name) : undefined;
    if (names.includes(name))
      throw new InputError(`"${name}" is both a parameter and a variable here. Rename the parameter.`);
    if (typeof parameters[name] !== 'number') throw new InputError(`The parameter "${name}" must be a number.`);
    return literal(parameters[name]);
  };
  try {
    return parse(formula, { get, keys: () => [...names, ...Object.keys(parameters)] });
  } catch (error) {
    throw error instanceof InputError ? error.at({ key }) : error;
  }
}

/** Its methods take a polarisation and a position for each of many sites, both interleaved. */
export class EnergyLaw {
  readonly key: KeyPath;
  readonly dimension: number;
  private readonly value: BatchFunction;
  private readonly slopes: readonly BatchFunction[];
  private readonly curvatures: readonly BatchFunction[];

  constructor(
    { dimension, coordinates }: Pick<Model, 'dimension' | 'coordinates'>,
    energy: StoredEnergy,
    key: KeyPath,
  ) {
    const axes = coordinates === 'axisymmetric' ? ['r', 'z'] : AXES.slice(0, dimension);
    const components = axes.map((axis) => `p${axis}`);
    const names = [...components, ...axes];
    const w = expressionOf(energy, names, key);
    const used = variablesOf(w);
    const missing = components.find((name) => !used.includes(name));
    if (missing) {
      const reason = `The energy does not depend on ${missing}, so any field along it would polarise the material without limit.`;
      throw new InputError(`${reason} Write it with ${components.map((name) => `${name}^2`).join(' + ')} for |p|².`, {
        key,
      });
    }
    const slopes = components.map((name) => derivative(w, name));
    const curvatures = slopes.flatMap((slope, i) => components.slice(0, i + 1).map((name) => derivative(slope, name)));
    this.key = key;
    this.dimension = dimension;
    this.value = batchFunction(w, names);
    this.slopes = slopes.map((slope) => batchFunction(slope, names));
    this.curvatures = curvatures.map((curvature) => batchFunction(curvature, names));
  }

  private run(formula: BatchFunction, p: Float64Array, points: Float64Array): Float64Array {
    const d = this.dimension;
    const columns = [p, points].flatMap((values) =>
      AXES.slice(0, d).map((_, offset) => ({ values, offset, stride: d })),
    );
    const out = new Float64Array(p.length / d);
    formula(columns, out);
    return out;
  }

  /** W(p) − W(0). */
  energies(p: Float64Array, points: Float64Array): Float64Array {
    const atRest = this.run(this.value, new Float64Array(p.length), points);
    return this.run(this.value, p, points).map((w, q) => (w || 0) - (atRest[q] || 0));
  }

  /** E = ∂W/∂p, as one array for each component. */
  fields(p: Float64Array, points: Float64Array): Float64Array[] {
    return this.slopes.map((slope) => this.run(slope, p, points));
  }

  /** ∂²W/∂p², as one array for each entry of its lower triangle, by rows. */
  hessians(p: Float64Array, points: Float64Array): Float64Array[] {
    return this.curvatures.map((curvature) => this.run(curvature, p, points));
  }

  /** For a polarisation at which W is not convex, or beyond which it is not. */
  notConvex(p: ArrayLike<number>, point: ArrayLike<number>): InputError {
    const where = `near p = ${formatPoint(p)} C/m², which the field needs at ${formatPoint(point)}`;
    const why = 'The polarisation then depends on its history, as in a ferroelectric, or does not exist';
    return new InputError(
      `The energy is not convex, or not finite, ${where}. ${why}. Check its signs, or lower the field.`,
      { key: this.key },
    );
  }
}

/** The law of each of a model's materials that has one. */
export const lawsOf = perObject((model: Model): (EnergyLaw | undefined)[] =>
  model.materials.map(({ energy, key }: ModelMaterial) =>
    energy === undefined ? undefined : new EnergyLaw(model, energy, [...key, 'energy']),
  ),
);
