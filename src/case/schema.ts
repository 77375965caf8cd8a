import type { StoredEnergy } from '../electrostatics/problem.js';
import { CONDUCTOR_EXTRAS } from '../electrostatics/result.js';
import { InputError } from '../errors.js';
import { petscOptions } from '../petsc/options.js';
import { FORMS, MAPPINGS, ROBIN_VARIANTS, TEST_POINTS } from '../problem/conditions.js';
import { OPEN_KINDS } from '../problem/open.js';
import { COORDINATE_SYSTEMS, METHOD_NAMES, SOLVER_KINDS } from '../problem/problem.js';
import { isRecord, mismatch } from '../problem/validate.js';
import { BASIS_FAMILIES } from '../reference/basis.js';
import { CELL_SHAPES } from '../reference/cell.js';
import { noSystem, SYSTEM_EXTRAS } from '../study/result.js';
import { anything, choice, type Decoded, type Decoder, either, list, named, record, text, word } from './decode.js';
import { boundaryDatum, field, number, resolveParameters, wholeNumber } from './quantities.js';

/** The version of the case format and of the JSON result. */
export const FORMAT_VERSION = 1;

const count = wholeNumber(1);
const solverOptions: Decoder<Record<string, string>> = {
  schema: { type: 'object', additionalProperties: { type: ['string', 'number', 'boolean'] } },
  read: (value) => petscOptions(value),
};
const counts = either(Array.isArray, list(count, '[4, 8]'), count);
const point = list(number, '[0.5, 0.5]');

const mesh = choice(
  {
    file: text,
    size: number,
    box: record({ min: point, max: point, cells: counts }, { shape: word(CELL_SHAPES) }),
    annulus: record({ inner: number, outer: number, cells: count, modes: count }),
  },
  { refine: wholeNumber(0) },
);

const primitives = {
  circle: record({ center: point, radius: number }),
  ellipse: record({ center: point, radii: point }, { angle: number }),
  rectangle: record({ min: point, max: point }),
  polygon: list(point, '[[0, 0], [1, 0], [0, 1]]'),
  polyline: list(point, '[[0, 0], [1, 0]]'),
  path: text,
  sphere: record({ center: point, radius: number }),
  levelSet: field,
};

export type ShapeSpec = { readonly name?: string } & (
  | Decoded<ReturnType<typeof choice<typeof primitives>>>
  | { readonly union: ShapeSpec[] }
  | { readonly intersection: ShapeSpec[] }
  | { readonly difference: ShapeSpec[] }
);

const innerShape: Decoder<ShapeSpec> = {
  schema: { $ref: '#/properties/domain' },
  read: (value, key, scope) => shape.read(value, key, scope),
};
const shapes = list(innerShape, '[{ rectangle: … }, { circle: … }]');
const shape: Decoder<ShapeSpec> = choice(
  { ...primitives, union: shapes, intersection: shapes, difference: shapes },
  { name: text },
);

const opening = record({ kind: word(OPEN_KINDS) }, { appliedGradient: point, origin: point, lmax: wholeNumber(0) });

const condition = choice({
  dirichlet: boundaryDatum,
  neumann: boundaryDatum,
  robin: record({ epsilon: field }, { value: boundaryDatum, flux: boundaryDatum }),
  open: either(isRecord, opening, word(OPEN_KINDS)),
});

const matrix = list(list(field, '[2, 0], one for each row of the matrix'), '[[2, 0], [0, 1]]');

const tensor = either(Array.isArray, matrix, field);

const storedEnergy: Decoder<StoredEnergy> = {
  schema: text.schema,
  read: (value, key, scope) => ({ formula: text.read(value, key, scope), parameters: scope.parameters ?? {} }),
};

const dielectric = record(
  {},
  {
    shape: innerShape,
    permittivity: tensor,
    conductivity: field,
    chargeDensity: field,
    surfaceCharge: field,
    energy: storedEnergy,
  },
);

const electrostatics = record(
  {},
  {
    conductors: named(record({}, { shape: innerShape, voltage: number, charge: number })),
    materials: named(dielectric),
    chargeDensity: field,
    pointCharges: list(record({ at: point, charge: number }), '[{ at: [0, 1], charge: 1e-9 }]'),
    appliedField: point,
    frequency: number,
    groundPlane: number,
  },
);

const magnetostatics = record(
  {},
  {
    materials: named(record({}, { shape: innerShape, permeability: tensor, current: number, currentDensity: field })),
    appliedField: point,
  },
);

/** YAML reads the word true as a boolean. */
const testPoint: Decoder<(typeof TEST_POINTS)[number]> = {
  schema: { enum: [...TEST_POINTS, true] },
  read: (value, key, scope) => word(TEST_POINTS).read(value === true ? 'true' : value, key, scope),
};

const ends = list(number, '[0, 1]');
const distribution = choice({ uniform: ends, logUniform: ends, normal: record({ mean: number, deviation: number }) });

/** Only `lobatto study` reads this. The values under `vary` and `reference` are checked in the runs that they make. */
export const studySection = record(
  {},
  {
    vary: named(anything),
    samples: record({ count, draw: named(distribution) }, { seed: wholeNumber(0) }),
    reference: either(isRecord, named(anything), word(['none'])),
    show: list(text, '[errors.l2, fluxes]'),
  },
);

export const wholeCase = record(
  { mesh, element: record({ order: either(Array.isArray, counts, wholeNumber(0)) }, { basis: word(BASIS_FAMILIES) }) },
  {
    $schema: text,
    version: count,
    parameters: named(number),
    coordinates: word(COORDINATE_SYSTEMS),
    method: word(METHOD_NAMES),
    domain: shape,
    equation: record({}, { diffusion: tensor, reaction: field, source: field }),
    electrostatics,
    magnetostatics,
    tolerance: number,
    exact: field,
    boundaries: named(condition),
    enforce: record(
      {},
      {
        form: word(FORMS),
        mapping: word(MAPPINGS),
        robin: word(ROBIN_VARIANTS),
        test: testPoint,
        sliver: number,
        penalty: number,
      },
    ),
    solver: record(
      {},
      {
        kind: word(SOLVER_KINDS),
        tolerance: number,
        absoluteTolerance: number,
        omega: number,
        maxIterations: count,
        ranks: count,
        options: solverOptions,
      },
    ),
    probes: either(isRecord, record({ file: text }), list(either(Array.isArray, point, number), '[[0.5, 0.5]]')),
    report: list(word([...SYSTEM_EXTRAS, ...CONDUCTOR_EXTRAS]), '[conditionNumber]'),
    study: { ...anything, schema: studySection.schema },
  },
);

/** A valid case, with its numbers worked out and its formulas read. */
export type Case = Decoded<typeof wholeCase>;

/** Refuses keys that do not go with the kind of problem that a case has. */
function checkKind(spec: Case): void {
  const [kind, second] = (['electrostatics', 'magnetostatics', 'equation'] as const).filter((key) => spec[key]);
  if (second) throw new InputError(`Give either "${kind}" or "${second}", not both.`, { key: [second] });
  const extra = CONDUCTOR_EXTRAS.find((name) => spec.report?.includes(name));
  if (extra && Object.keys(spec.electrostatics?.conductors ?? {}).length === 0)
    throw new InputError(`"${extra}" needs conductors. Add them under "electrostatics".`, { key: ['report'] });
  if (!spec.magnetostatics) return;
  const odd = {
    coordinates: spec.coordinates === 'axisymmetric',
    method: (spec.method ?? 'finite-element') !== 'finite-element',
    exact: spec.exact,
  };
  const key = Object.entries(odd).find(([, isOdd]) => isOdd)?.[0];
  if (key)
    throw new InputError('Magnetostatics is solved in the plane by finite elements. Remove this key.', { key: [key] });
}

/** Checks all that can be checked without the mesh. The keys of its errors are those of the case. */
export function validateCase(data: unknown): Case {
  if (!isRecord(data)) throw mismatch('a case, with keys such as "mesh:" and "element:"', data, []);
  // A later version comes first, since it explains any other fault.
  if (Number(data.version) > FORMAT_VERSION) {
    const reason = `This case is of version ${data.version}, but this lobatto reads version ${FORMAT_VERSION}.`;
    throw new InputError(`${reason} Update lobatto.`, { key: ['version'] });
  }
  const parameters = data.parameters === undefined ? {} : resolveParameters(data.parameters);
  const coordinates =
    isRecord(data.mesh) && 'annulus' in data.mesh
      ? 'polar'
      : (COORDINATE_SYSTEMS.find((name) => name === data.coordinates) ?? 'cartesian');
  const isOnGrid = data.method === 'finite-difference';
  const spec = wholeCase.read(isOnGrid ? { element: { order: 1 }, ...data } : data, [], { parameters, coordinates });
  if (isOnGrid && spec.tolerance !== undefined) {
    const reason = 'Finite differences have no order to raise. For a stopping rule, write solver: { tolerance: … }.';
    throw new InputError(reason, { key: ['tolerance'] });
  }
  if (isOnGrid && !('box' in spec.mesh))
    throw new InputError('Finite differences need the even grid of a box. Use mesh: { box: … }.', { key: ['mesh'] });
  if (spec.element.order === 0 && spec.method !== 'boundary-element')
    throw new InputError('The order must be at least 1. Only boundary elements have order 0.', {
      key: ['element', 'order'],
    });
  checkKind(spec);
  if (spec.tolerance !== undefined && !(spec.tolerance > 0 && spec.tolerance < 1)) {
    const reason = `A tolerance is a relative error between 0 and 1, such as 1e-8, not ${spec.tolerance}.`;
    throw new InputError(reason, { key: ['tolerance'] });
  }
  const extras = SYSTEM_EXTRAS.filter((extra) => spec.report?.includes(extra));
  if (extras.length > 0 && 'annulus' in spec.mesh) throw noSystem(['report']);
  if (extras.length > 0 && spec.method === 'boundary-element')
    throw new InputError(`Boundary elements do not report "${extras[0]}". Use finite elements.`, { key: ['report'] });
  if (extras.includes('truncation') && !spec.exact) {
    throw new InputError('A truncation residual needs an exact solution. Add "exact".', { key: ['report'] });
  }
  return spec;
}
