import { InputError, type KeyPath } from '../errors.js';
import { annulus } from '../mesh/annulus.js';
import { MAX_CELLS, MAX_MESH_BYTES } from '../mesh/limits.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import { type Condition, dirichlet, neumann, open, robin } from '../problem/conditions.js';
import type { OnPanels, Problem } from '../problem/problem.js';
import { dimensionOf } from '../problem/validate.js';
import { under } from './decode.js';
import type { CaseFiles, NamedBytes } from './files.js';
import { MAX_TABLE_BYTES } from './limits.js';
import type { Case } from './schema.js';

/** A file that cannot be read is the fault of the key that names it. */
async function readNamed(files: CaseFiles, path: string, limit: number, key: KeyPath): Promise<NamedBytes> {
  try {
    return await files.read(path, limit);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { key }) : error;
  }
}

/** The mesh that fits a case's domain. */
async function fittedMesh({ domain, element, coordinates }: Case, size: number): Promise<Problem['mesh']> {
  if (!domain) {
    const reason = 'A mesh of a given size is made to fit a shape. Add one, such as "domain: { circle: … }".';
    throw new InputError(reason, { key: ['mesh', 'size'] });
  }
  const [{ buildShape }, { generateMesh }] = await Promise.all([
    import('./domain.js'),
    import('../mesher/generate.js'),
  ]);
  const shape = buildShape(domain, 2, ['domain']);
  const axisymmetric = coordinates === 'axisymmetric';
  try {
    return generateMesh({ domain: shape, size, order: element.order as number, axisymmetric });
  } catch (error) {
    throw error instanceof InputError ? inMeshTerms(error) : error;
  }
}

/** A fault that the mesher found in its size or its order, under the key that a case has for it. */
export function inMeshTerms(error: InputError): InputError {
  const [head] = error.place.key ?? [];
  return head === 'size' || head === 'order' ? error.at({ key: [head === 'size' ? 'mesh' : 'element', head] }) : error;
}

/** Fewer cells than this are made in no time. */
const MANY_CELLS = 100_000;

/** Refuses an element that is not defined or would not fit in memory, before `copies` of each cell of `mesh` are made. */
async function checkAhead(spec: Case, mesh: Mesh, copies: number): Promise<void> {
  const count = cellCount(mesh) * copies;
  const isByCell = mesh.dimension === 1 && Array.isArray(spec.element.order);
  if (count <= MANY_CELLS || count > MAX_CELLS || isByCell || (spec.method ?? 'finite-element') !== 'finite-element')
    return;
  const { checkSpaceFits, memoryLimit } = await import('../poisson/memory.js');
  // An embedded domain may keep only a few of the cells.
  checkSpaceFits(mesh, { basis: 'lagrange', ...spec.element }, memoryLimit({}), spec.domain ? 0 : copies);
}

async function coarseMesh(whole: Case, files: CaseFiles): Promise<Problem['mesh']> {
  const spec = whole.mesh;
  if ('size' in spec) return fittedMesh(whole, spec.size);
  if ('annulus' in spec) return under(['mesh', 'annulus'], () => annulus(spec.annulus));
  if ('box' in spec) {
    const { box } = await import('../mesh/box.js');
    const boxOf = (cells: number | number[]): Mesh => under(['mesh', 'box'], () => box({ ...spec.box, cells }));
    const { cells, min } = spec.box;
    const bricks = typeof cells === 'number' ? cells ** min.length : cells.reduce((a, b) => a * b, 1);
    if (bricks > MANY_CELLS) await checkAhead(whole, boxOf(1), bricks);
    return boxOf(cells);
  }
  const { bytes, name } = await readNamed(files, spec.file, MAX_MESH_BYTES, ['mesh', 'file']);
  return (await import('../io/gmsh/read.js')).parseGmsh(bytes, name);
}

export function buildMesh(spec: Case, files: CaseFiles): Promise<Problem['mesh']> {
  const build = (): Promise<Problem['mesh']> => refinedMesh(spec, files);
  // A mesh of a given size depends on the shapes too.
  return files.keepMesh && !('size' in spec.mesh) ? files.keepMesh(JSON.stringify(spec.mesh), build) : build();
}

async function refinedMesh(spec: Case, files: CaseFiles): Promise<Problem['mesh']> {
  const mesh = await coarseMesh(spec, files);
  const times = spec.mesh.refine ?? 0;
  if (times === 0) return mesh;
  if (!('modes' in mesh)) await checkAhead(spec, mesh, 2 ** (mesh.dimension * times));
  const { refine } = await import('../mesh/refine.js');
  try {
    return 'modes' in mesh ? annulus({ ...mesh, cells: mesh.cells * 2 ** times }) : refine(mesh, times);
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: ['mesh', 'refine'] }) : error;
  }
}

function conditionOf(spec: NonNullable<Case['boundaries']>[string]): Condition {
  if ('dirichlet' in spec) return dirichlet(spec.dirichlet);
  if ('open' in spec) return typeof spec.open === 'string' ? open(spec.open) : open(spec.open.kind, spec.open);
  return 'neumann' in spec ? neumann(spec.neumann) : robin(spec.robin);
}

export const buildBoundaries = ({ boundaries = {} }: Case): Problem['boundaries'] =>
  Object.fromEntries(Object.entries(boundaries).map(([name, condition]) => [name, conditionOf(condition)]));

const buildData = (spec: Case): Omit<Problem, 'mesh' | 'domain'> => ({
  method: spec.method,
  coordinates: spec.coordinates,
  element: { basis: 'lagrange', ...spec.element },
  ...spec.equation,
  exact: spec.exact,
  boundaries: buildBoundaries(spec),
  enforce: spec.enforce,
  solver: spec.solver,
});

export async function buildProblem(spec: Case, mesh: Problem['mesh']): Promise<Problem> {
  const embedded = 'size' in spec.mesh ? undefined : spec.domain;
  const domain = embedded && (await import('./domain.js')).buildShape(embedded, dimensionOf(mesh), ['domain']);
  return { ...buildData(spec), mesh, domain };
}

/** The problem of a case that boundary elements solve. */
export async function buildPanelProblem(spec: Case, files: CaseFiles): Promise<OnPanels> {
  const { mesh, domain } = spec;
  return {
    ...buildData(spec),
    method: 'boundary-element',
    mesh: 'size' in mesh ? { size: mesh.size / 2 ** (mesh.refine ?? 0) } : await buildMesh(spec, files),
    domain: domain && (await import('./domain.js')).buildShape(domain, 2, ['domain']),
  };
}

export async function buildProbes({ probes = [] }: Case, dimension: number, files: CaseFiles): Promise<number[][]> {
  if (!Array.isArray(probes)) {
    const table = await readNamed(files, probes.file, MAX_TABLE_BYTES, ['probes', 'file']);
    return (await import('./csv.js')).parsePoints(table, dimension);
  }
  return probes.map((probe, k) => {
    const point = [probe].flat();
    if (point.length === dimension && point.every(Number.isFinite)) return point;
    const example = `[[${Array(dimension).fill(0.5).join(', ')}]]`;
    const reason = `The mesh is ${dimension}D, so a point is ${dimension} finite number${dimension > 1 ? 's' : ''}, not ${point.join(', ')}.`;
    throw new InputError(`${reason} Write a list of points, such as ${example}.`, { key: ['probes', k] });
  });
}

// prettier-ignore
const STATICS_KEYS = [
  'conductors', 'materials', 'chargeDensity', 'pointCharges', 'appliedField', 'frequency', 'groundPlane',
];

/** Whether a case has conductors and materials in place of an equation. */
export const isStatics = (spec: Case): boolean => Boolean(spec.electrostatics ?? spec.magnetostatics);

/** A fault that the library found, under the key that the case gives to that part of the problem. */
export function inCaseTerms(error: InputError, spec: Case): InputError {
  const key = error.place.key ?? [];
  const [head, name, ...rest] = key;
  const derived = (what: string): InputError =>
    new InputError(`In the ${what} derived from it: ${error.reason}`, { key: ['exact'] });
  const statics = spec.electrostatics ? 'electrostatics' : spec.magnetostatics && 'magnetostatics';
  if (statics && STATICS_KEYS.includes(`${head}`)) return error.at({ key: [statics, ...key] });
  if (head === 'source' && spec.exact && !spec.equation?.source) return derived('source');
  if (head === 'exact' && name === 'gradient') return derived('gradient');
  if (head === 'diffusion' || head === 'reaction' || head === 'source') return error.at({ key: ['equation', ...key] });
  if (head === 'boundaries' && rest.length > 0) {
    const kind = 'open' in (spec.boundaries?.[name] ?? {}) ? 'open' : 'robin';
    return error.at({ key: [head, name, kind, ...rest] });
  }
  return error;
}
