import { InputError, type KeyPath, suggest } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import { coordinates as vectorOf, positive } from '../geometry/validate.js';
import { checkedTensor } from '../problem/equation.js';
import { checked, type Field, NOT_NEGATIVE, type Range } from '../problem/field.js';
import { COORDINATE_SYSTEMS } from '../problem/problem.js';
import { datumField, type Setting, tensorFields } from '../problem/resolve.js';
import { checkKeys, checkMethod, describeValue, isRecord, mismatch } from '../problem/validate.js';
import type { Body, Model, ModelConductor, ModelMaterial } from './model.js';
import { checkPlacement } from './placement.js';
import { type Conductor, type ElectrostaticProblem, type Material, type PointCharge, type Tensor } from './problem.js';

// prettier-ignore
const KEYS: readonly (keyof ElectrostaticProblem)[] = [
  'method', 'coordinates', 'mesh', 'domain', 'element', 'conductors', 'materials', 'chargeDensity', 'pointCharges',
  'appliedField', 'frequency', 'groundPlane', 'boundaries', 'exact', 'enforce', 'solver',
];
const MATERIAL_KEYS = ['shape', 'permittivity', 'conductivity', 'chargeDensity', 'surfaceCharge', 'energy'];

export function finite(value: unknown, key: KeyPath): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw mismatch('a finite number', value, key);
  return value;
}

function checkWord(value: string | undefined, valid: readonly string[], key: KeyPath): void {
  if (value === undefined || valid.includes(value)) return;
  throw new InputError(`Unknown value ${describeValue(value)}. ${suggest(String(value), valid)}`, { key });
}

function checkShape(shape: Shape | undefined, dimension: number, key: KeyPath): void {
  if (shape === undefined) return;
  if (typeof shape?.closest !== 'function') throw mismatch('a shape such as circle({ center, radius })', shape, key);
  if ((shape.dimension ?? dimension) === dimension) return;
  const mend = dimension === 2 ? ' A sphere is a circle on the axis, with "coordinates: axisymmetric".' : '';
  throw new InputError(`The shape is ${shape.dimension}D, but the problem is ${dimension}D.${mend}`, { key });
}

/** The entries under a key of the problem, each with its name and place. */
export function bodiesOf<T extends { readonly shape?: Shape }>(
  given: Readonly<Record<string, T>> = {},
  group: string,
  keys: readonly string[],
  dimension: number,
): (T & Body)[] {
  if (!isRecord(given) || given instanceof Map) throw mismatch(`${group} by name`, given, [group]);
  return Object.entries(given).map(([name, body]) => {
    const key = [group, name];
    checkKeys(body, keys, key);
    checkShape(body.shape, dimension, [...key, 'shape']);
    return { ...body, name, key };
  });
}

function conductorOf({ voltage, charge, ...body }: Conductor & Body): ModelConductor {
  const { key } = body;
  if (body.name === '*') throw new InputError('A conductor needs a name of its own. Name its boundary.', { key });
  if ((voltage === undefined) === (charge === undefined)) {
    const choice = 'a "voltage", or a "charge" if it floats (0 for a neutral one)';
    throw new InputError(`Give the conductor ${voltage === undefined ? choice : `either ${choice}, not both`}.`, {
      key,
    });
  }
  if (voltage === undefined) return { ...body, charge: finite(charge, [...key, 'charge']) };
  return { ...body, voltage: finite(voltage, [...key, 'voltage']), charge: 0 };
}

/** A property that must be positive: a scalar, or a symmetric matrix. */
export function materialTensor(tensor: Tensor, setting: Setting, key: KeyPath): Field[] {
  const entries = tensorFields(tensor, setting, key);
  const d = Math.sqrt(entries.length);
  const odd = entries.findIndex((entry, at) => entry !== entries[(at % d) * d + Math.floor(at / d)]);
  if (odd < 0) return checkedTensor(entries, key);
  const reason = 'The matrix must be symmetric. Write the same here as on the other side of the diagonal.';
  throw new InputError(reason, { key: [...key, Math.floor(odd / d), odd % d] });
}

function materialOf(material: Material & Body, setting: Setting, frequency?: number): ModelMaterial {
  const { name, key, shape, permittivity = 1, energy } = material;
  const scalar = (part: 'conductivity' | 'chargeDensity' | 'surfaceCharge', range?: Range): Field =>
    checked(datumField(material[part] ?? 0, setting, [...key, part]), [...key, part], range);
  if (energy !== undefined && material.permittivity !== undefined)
    throw new InputError('Give either "permittivity" or "energy", not both.', { key: [...key, 'energy'] });
  const conductivity = scalar('conductivity', NOT_NEGATIVE);
  if (conductivity.constant !== 0 && frequency === undefined) {
    const reason =
      'A conductivity needs a "frequency". At rest, a body that conducts at all belongs under "conductors".';
    throw new InputError(reason, { key: [...key, 'conductivity'] });
  }
  const filling = ['permittivity', 'conductivity', 'chargeDensity', 'energy'] as const;
  const bulk = filling.find((part) => material[part] !== undefined);
  if (bulk && shape?.outline.thin && shape.parts.length === 1) {
    const reason = 'A polyline or an open path has no interior to fill. Close it, or give it only a "surfaceCharge".';
    throw new InputError(reason, { key: [...key, bulk] });
  }
  return {
    name,
    key,
    shape,
    permittivity: materialTensor(permittivity, setting, [...key, 'permittivity']),
    conductivity,
    chargeDensity: scalar('chargeDensity'),
    surfaceCharge: scalar('surfaceCharge'),
    energy,
  };
}

function pointChargesOf(given: readonly PointCharge[] = [], dimension: number): PointCharge[] {
  if (!Array.isArray(given)) throw mismatch('a list of { at, charge }', given, ['pointCharges']);
  return given.map((point: PointCharge, index) => {
    const key = ['pointCharges', index];
    checkKeys(point, ['at', 'charge'], key);
    return { at: vectorOf(point.at, [dimension], [...key, 'at']), charge: finite(point.charge, [...key, 'charge']) };
  });
}

function appliedFieldOf({ appliedField, groundPlane }: ElectrostaticProblem, setting: Setting): number[] | undefined {
  if (appliedField === undefined) return undefined;
  const key = ['appliedField'];
  const field = vectorOf(appliedField, [setting.dimension], key);
  if (field[0] !== 0 && setting.coordinates === 'axisymmetric')
    throw new InputError('In a body of revolution the field must lie along the axis: [0, Ez].', { key });
  if (field[0] !== 0 && groundPlane !== undefined)
    throw new InputError('The field must be at right angles to the ground plane: [0, E].', { key });
  return field.some((component) => component !== 0) ? field : undefined;
}

/** Checks what problems of electrostatics and of magnetostatics have in common. */
export function settingOf(
  problem: Pick<ElectrostaticProblem, 'mesh' | 'domain' | 'element' | 'coordinates'>,
): Pick<Model, 'dimension' | 'coordinates' | 'mesh' | 'fillsSpace'> {
  const { mesh, domain, element, coordinates = 'cartesian' } = problem;
  if (!isRecord(mesh as unknown) || !('blocks' in mesh || 'size' in mesh))
    throw mismatch('{ size }, or a mesh of cells from a box or a file', mesh, ['mesh']);
  const given = 'blocks' in mesh ? mesh : undefined;
  if (!('blocks' in mesh)) {
    checkKeys(mesh, ['size'], ['mesh']);
    positive(mesh.size, ['mesh', 'size']);
  }
  if (!isRecord(element) || element.order === undefined || element.basis === undefined)
    throw mismatch('an element such as lagrange(4)', element, ['element']);
  const dimension = given?.dimension ?? 2;
  checkWord(coordinates, COORDINATE_SYSTEMS, ['coordinates']);
  if (coordinates === 'axisymmetric' && dimension !== 2)
    throw new InputError('An axisymmetric problem needs a 2D mesh of cells in (r, z).', { key: ['coordinates'] });
  checkShape(domain, dimension, ['domain']);
  return { dimension, coordinates, mesh: given, fillsSpace: !given && !domain };
}

/** Checks all that does not depend on the method. */
export function modelOf(problem: ElectrostaticProblem): Model {
  checkKeys(problem, KEYS, []);
  checkMethod(problem);
  const setting = settingOf(problem);
  const { dimension } = setting;
  const { frequency, groundPlane } = problem;
  if (frequency !== undefined && !(finite(frequency, ['frequency']) > 0))
    throw new InputError(`The frequency must be positive, but is ${frequency}.`, { key: ['frequency'] });
  if (groundPlane !== undefined) finite(groundPlane, ['groundPlane']);
  if (groundPlane !== undefined && !setting.fillsSpace) {
    const reason = 'A ground plane bounds all space. With a domain or a given mesh, make one of its sides a conductor.';
    throw new InputError(reason, { key: ['groundPlane'] });
  }
  const materials = bodiesOf(problem.materials, 'materials', MATERIAL_KEYS, dimension);
  const model = {
    ...setting,
    problem,
    conductors: bodiesOf(problem.conductors, 'conductors', ['shape', 'voltage', 'charge'], dimension).map(conductorOf),
    materials: materials.map((material) => materialOf(material, setting, frequency)),
    chargeDensity: checked(datumField(problem.chargeDensity ?? 0, setting, ['chargeDensity']), ['chargeDensity']),
    pointCharges: pointChargesOf(problem.pointCharges, dimension),
    appliedField: appliedFieldOf(problem, setting),
  };
  checkPlacement(model);
  return model;
}
