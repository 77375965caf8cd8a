import { InputError, suggest } from '../errors.js';
import { derivative } from '../expression/derivative.js';
import { batchFunction, type BatchFunction, pointFunction } from '../expression/evaluate.js';
import { apply, constantOf, type Expression, literal, variable, variablesOf } from '../expression/expression.js';
import { parse } from '../expression/parse.js';
import type { Field, Sample } from './field.js';

export const AXES = ['x', 'y', 'z'] as const;
const NORMALS = ['nx', 'ny', 'nz'];
const COORDINATES = ['cartesian', 'polar', 'axisymmetric'] as const;

const CARTESIAN = new Map([...AXES, ...NORMALS].map((name) => [name, variable(name)]));
const [x, y] = AXES.map(variable);
const POLAR = new Map([
  ['r', apply('hypot', x, y)],
  ['theta', apply('angle', y, x)],
  ['θ', apply('angle', y, x)],
]);

const AXISYMMETRIC = new Map(Object.entries({ r: x, z: y, nr: variable('nx'), nz: variable('ny') }));
const VARIABLES = { cartesian: CARTESIAN, polar: new Map([...POLAR, ...CARTESIAN]), axisymmetric: AXISYMMETRIC };

export interface FormulaOptions {
  /** Named numbers. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** `'polar'` adds r and theta, in [0, 2π), to x and y. `'axisymmetric'` has r, z, nr and nz in their place. */
  readonly coordinates?: (typeof COORDINATES)[number];
}

/** A field given by a formula, which can therefore be differentiated exactly. Make one with `formula`. */
export class Formula implements Field {
  readonly constant?: number;
  /** @internal */
  readonly expression: Expression;
  /** The coordinates and components of the normal on which it depends. */
  readonly variables: readonly string[];
  /** Parameters that it uses and that have the name of a variable. */
  readonly #hiding: readonly string[];
  #batch?: BatchFunction;

  /** @internal */
  constructor(expression: Expression, hiding: readonly string[] = []) {
    this.expression = expression;
    this.constant = constantOf(expression);
    this.variables = variablesOf(expression);
    this.#hiding = hiding;
  }

  /** @internal Refuses a variable that this place lacks, and a parameter that could be taken for one that it has. */
  checkPlace(dimension: number, onBoundary: boolean): void {
    const present = [...AXES.slice(0, dimension), ...NORMALS.slice(0, onBoundary ? dimension : 0)];
    const absent = this.variables.find((name) => !present.includes(name));
    if (absent !== undefined) {
      const isNormal = !onBoundary && NORMALS.includes(absent);
      const why = isNormal ? 'only boundary data have a normal' : `the problem is ${dimension}D`;
      throw new InputError(`The formula uses ${absent}, but ${why}.`);
    }
    const hidden = this.#hiding.find((name) => present.includes(name) || POLAR.has(name));
    if (hidden !== undefined) {
      throw new InputError(`"${hidden}" is both a parameter and a variable here. Rename the parameter.`);
    }
  }

  evaluate({ dimension, points, normals }: Sample, out: Float64Array): void {
    if (this.constant !== undefined) return void out.fill(this.constant);
    const columns = this.variables.map((name) => {
      const values = name.length === 1 ? points : normals;
      const offset = (AXES as readonly string[]).indexOf(name[name.length - 1]);
      if (!values || offset >= dimension) this.checkPlace(dimension, normals !== undefined);
      return { values: values as Float64Array, offset, stride: dimension };
    });
    (this.#batch ??= batchFunction(this.expression, this.variables))(columns, out);
  }

  /** The exact partial derivative along axis 0, 1 or 2. */
  derivative(axis: number): Formula {
    return new Formula(derivative(this.expression, AXES[axis]));
  }

  /** The formula as a plain function of the coordinates, for one point at a time. */
  toFunction(): (x: number, y?: number, z?: number) => number {
    if (this.variables.some((name) => NORMALS.includes(name))) this.checkPlace(3, false);
    return pointFunction(this.expression);
  }
}

/** Reads a formula of x, y, z and, for boundary data, of the outward normal nx, ny, nz. It is never run as code. */
export function formula(text: string, { parameters = {}, coordinates = 'cartesian' }: FormulaOptions = {}): Formula {
  if (typeof text !== 'string') throw new InputError(`A formula must be text, not ${typeof text}.`);
  if (!COORDINATES.includes(coordinates)) {
    throw new InputError(`Unknown coordinates "${coordinates}". ${suggest(`${coordinates}`, COORDINATES)}`);
  }
  const variables = VARIABLES[coordinates];
  const hiding = new Set<string>();
  const get = (name: string): Expression | undefined => {
    if (!Object.hasOwn(parameters, name)) return variables.get(name);
    const value = parameters[name];
    if (typeof value !== 'number' || Number.isNaN(value)) {
      throw new InputError(`The parameter "${name}" must be a number, but is ${String(value)}.`);
    }
    if (variables.has(name)) hiding.add(name);
    return literal(value);
  };
  const expression = parse(text, { get, keys: () => [...Object.keys(parameters), ...variables.keys()] });
  return new Formula(expression, [...hiding]);
}
