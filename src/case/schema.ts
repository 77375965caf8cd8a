import { InputError } from '../errors.js';
import { petscOptions } from '../petsc/options.js';
import { FORMS, MAPPINGS, ROBIN_VARIANTS, TEST_POINTS } from '../problem/conditions.js';
import { OPEN_KINDS } from '../problem/open.js';
import { COORDINATE_SYSTEMS, SOLVER_KINDS } from '../problem/problem.js';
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

const wholeCase = record(
  { mesh, element: record({ order: counts }, { basis: word(BASIS_FAMILIES) }) },
  {
    $schema: text,
    version: count,
    parameters: named(number),
    coordinates: word(COORDINATE_SYSTEMS),
    method: word(['finite-element']),
    domain: shape,
    equation: record({}, { diffusion: either(Array.isArray, matrix, field), reaction: field, source: field }),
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
    solver: record({}, { kind: word(SOLVER_KINDS), tolerance: number, maxIterations: count, ranks: count, options: solverOptions }),
    probes: either(isRecord, record({ file: text }), list(either(Array.isArray, point, number), '[[0.5, 0.5]]')),
    report: list(word(SYSTEM_EXTRAS), '[conditionNumber]'),
    study: { ...anything, schema: studySection.schema },
  },
);

/** A valid case, with its numbers worked out and its formulas read. */
export type Case = Decoded<typeof wholeCase>;

/** The case format in JSON Schema, for editors. */
export const CASE_SCHEMA = { $schema: 'http://json-schema.org/draft-07/schema#', ...wholeCase.schema };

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
  const spec = wholeCase.read(data, [], { parameters, coordinates });
  const extras = SYSTEM_EXTRAS.filter((extra) => spec.report?.includes(extra));
  if (extras.length > 0 && 'annulus' in spec.mesh) throw noSystem(['report']);
  if (extras.includes('truncation') && !spec.exact) {
    throw new InputError('A truncation residual needs an exact solution. Add "exact".', { key: ['report'] });
  }
  return spec;
}
