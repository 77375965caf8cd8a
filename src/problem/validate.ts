import { InputError, type KeyPath, suggest } from '../errors.js';
import { type Condition, FORMS, MAPPINGS, ROBIN_VARIANTS, TEST_POINTS } from './conditions.js';
import { POSITIVE, Range } from './field.js';
import { checkOpening } from './open.js';
import { COORDINATE_SYSTEMS, METHOD_NAMES, type Problem, RELAXATION_KINDS, SOLVER_KINDS } from './problem.js';

/** The values that an option may take: one of some words, a number in a range, or what its reader checks. */
type Rule = readonly string[] | Pick<Range, 'expected' | 'holds'> | null;

const MAX_RANKS = 2 ** 20;

const FINITE_NOT_NEGATIVE = new Range('zero or more, and finite', 0, Number.MAX_VALUE);

const OPTIONS: { [Group in 'enforce' | 'solver']: Record<keyof NonNullable<Problem[Group]>, Rule> } = {
  enforce: {
    form: FORMS,
    mapping: MAPPINGS,
    robin: ROBIN_VARIANTS,
    test: TEST_POINTS,
    sliver: FINITE_NOT_NEGATIVE,
    penalty: FINITE_NOT_NEGATIVE,
  },
  solver: {
    kind: SOLVER_KINDS,
    tolerance: POSITIVE,
    maxIterations: { expected: 'a whole number of at least 1', holds: (value) => Number.isInteger(value) && value > 0 },
    absoluteTolerance: POSITIVE,
    omega: { expected: 'between 0 and 2', holds: (value) => value > 0 && value < 2 },
    ranks: {
      expected: `a whole number from 1 to ${MAX_RANKS}`,
      holds: (value) => Number.isInteger(value) && value > 0 && value <= MAX_RANKS,
    },
    options: null,
  },
};

// prettier-ignore
const PROBLEM_KEYS: readonly (keyof Problem)[] = [
  'mesh', 'domain', 'element', 'diffusion', 'reaction', 'source', 'exact', 'boundaries', 'integrands', 'enforce',
  'solver', 'coordinates', 'pointSources', 'method',
];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value as a message names it. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value instanceof Promise) return 'a promise (is an `await` missing?)';
  if (value instanceof Map) return 'a Map';
  return isRecord(value) ? 'a set of keys' : String(value);
}

export const mismatch = (expected: string, value: unknown, key: KeyPath): InputError =>
  new InputError(`Expected ${expected}, but found ${value === undefined ? 'nothing' : describeValue(value)}.`, { key });

export function checkKeys(value: unknown, valid: readonly string[], key: KeyPath): void {
  if (!isRecord(value) || value instanceof Promise) throw mismatch(`an object with ${valid.join(', ')}`, value, key);
  const unknown = Object.keys(value).find((name) => !valid.includes(name));
  if (unknown !== undefined)
    throw new InputError(`Unknown key. ${suggest(unknown, valid)}`, { key: [...key, unknown] });
}

function checkOptions(options: object, rules: Record<string, Rule>, group: string): void {
  checkKeys(options, Object.keys(rules), [group]);
  for (const [name, value] of Object.entries(options)) {
    const rule = rules[name];
    const key = [group, name];
    if (value === undefined || !rule) continue;
    if ('holds' in rule) {
      if (typeof value !== 'number' || !rule.holds(value)) {
        throw new InputError(`The value must be ${rule.expected}, but is ${describeValue(value)}.`, { key });
      }
    } else if (!rule.includes(value)) {
      throw new InputError(`Unknown value ${describeValue(value)}. ${suggest(String(value), rule)}`, { key });
    }
  }
}

function checkBoundaries(boundaries: unknown): void {
  if (!isRecord(boundaries) || boundaries instanceof Map || typeof boundaries.kind === 'string') {
    throw mismatch("conditions by name, such as { '*': dirichlet(0) }", boundaries, ['boundaries']);
  }
  const kinds: readonly Condition['kind'][] = ['dirichlet', 'neumann', 'robin'];
  for (const [name, condition] of Object.entries(boundaries)) {
    if (isRecord(condition) && kinds.some((kind) => kind === condition.kind)) continue;
    if (isRecord(condition) && condition.kind === 'open' && isRecord(condition.opening)) continue;
    throw mismatch('dirichlet(value), neumann(flux), robin({ epsilon, value, flux }) or open(kind)', condition, [
      'boundaries',
      name,
    ]);
  }
}

export const dimensionOf = (mesh: Problem['mesh']): number => ('blocks' in mesh ? mesh.dimension : 2);

function checkCoordinates({ coordinates = 'cartesian', mesh, integrands }: Problem): void {
  const refuse = (reason: string): InputError => new InputError(reason, { key: ['coordinates'] });
  if (!COORDINATE_SYSTEMS.includes(coordinates)) {
    throw refuse(`Unknown value ${describeValue(coordinates)}. ${suggest(String(coordinates), COORDINATE_SYSTEMS)}`);
  }
  if (coordinates === 'cartesian') return;
  if ('modes' in mesh || mesh.dimension !== 2)
    throw refuse('An axisymmetric problem needs a 2D mesh of cells in (r, z).');
  if (integrands)
    throw refuse('Further integrands work in Cartesian coordinates only. Write the weight r into all the data.');
}

/** Refuses an unknown method, and the options of relaxation where it is not used. */
export function checkMethod({ method = 'finite-element', solver }: Pick<Problem, 'method' | 'solver'>): void {
  if (!METHOD_NAMES.includes(method))
    throw new InputError(`Unknown value ${describeValue(method)}. ${suggest(String(method), METHOD_NAMES)}`, {
      key: ['method'],
    });
  const { kind, omega, absoluteTolerance } = solver ?? {};
  const relaxes = RELAXATION_KINDS.some((each) => each === kind);
  const refuse = (name: string, reason: string): InputError => new InputError(reason, { key: ['solver', name] });
  if (relaxes && method !== 'finite-difference')
    throw refuse('kind', `Only "method: finite-difference" has the solver "${kind}". Set that method, or use "auto".`);
  if (omega !== undefined && kind !== 'sor') throw refuse('omega', 'This is an option of "kind: sor" only.');
  if (absoluteTolerance !== undefined && !relaxes)
    throw refuse('absoluteTolerance', `This is an option of the kinds "${RELAXATION_KINDS.join('", "')}" only.`);
}

/** Refuses the mistakes of form that the types cannot catch for a caller in JavaScript. */
export function validateProblem(problem: Problem): void {
  checkKeys(problem, PROBLEM_KEYS, []);
  checkMethod(problem);
  const { mesh, domain, element, boundaries } = problem;
  if (!isRecord(mesh) || !('blocks' in mesh || 'modes' in mesh)) {
    throw mismatch('a mesh from box(), annulus() or readMesh()', mesh, ['mesh']);
  }
  if (!isRecord(element) || element.order === undefined || element.basis === undefined) {
    throw mismatch('an element such as lagrange(4)', element, ['element']);
  }
  checkKeys(element, ['basis', 'order'], ['element']);
  if (domain !== undefined) {
    const key = ['domain'];
    if (typeof domain?.closest !== 'function')
      throw mismatch('a shape such as circle({ center, radius })', domain, key);
    if (domain.outline?.thin) {
      const mend = 'Close the path or use a polygon; for a slit, fit a mesh to the domain with mesh: { size }.';
      throw new InputError(`A polyline or an open path has no interior, so it cannot be embedded. ${mend}`, { key });
    }
    if ('modes' in mesh) throw new InputError('An annulus takes no domain. Embed the shape in a box instead.', { key });
    if (domain.dimension !== undefined && domain.dimension !== dimensionOf(mesh)) {
      throw new InputError(`The domain is ${domain.dimension}D, but the mesh is ${dimensionOf(mesh)}D.`, { key });
    }
  }
  checkCoordinates(problem);
  if (problem.pointSources !== undefined && (!Array.isArray(problem.pointSources) || 'modes' in mesh)) {
    throw mismatch('a list of { at, strength }, on a mesh other than an annulus', problem.pointSources, [
      'pointSources',
    ]);
  }
  if (boundaries !== undefined) checkBoundaries(boundaries);
  for (const [name, { opening }] of Object.entries(boundaries ?? {})) {
    if (!opening) continue;
    const key = ['boundaries', name];
    if ('modes' in mesh) throw new InputError('An annulus has no open boundaries. Use a mesh of cells.', { key });
    checkOpening(opening, mesh.dimension, problem.coordinates === 'axisymmetric', key);
  }
  for (const group of ['enforce', 'solver'] as const) {
    if (problem[group] !== undefined) checkOptions(problem[group], OPTIONS[group], group);
  }
  const { kind, ranks, options } = problem.solver ?? {};
  if (!kind && (ranks ?? options) !== undefined) {
    throw new InputError('"ranks" and "options" are for PETSc. Add kind: petsc.', { key: ['solver'] });
  }
}
