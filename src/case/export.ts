import { InputError } from '../errors.js';
import { formatGmsh } from '../io/gmsh/write.js';
import { formatMatrixMarket } from '../io/matrix-market.js';
import { formatNpz, type NamedArrays } from '../io/npz.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import type { LinearSystem } from '../problem/solution.js';
import { createBasis } from '../reference/element.js';
import { shiftedRule } from '../sbm/rule.js';
import { noSystem } from '../study/result.js';
import { buildMesh, buildProblem, isStatics } from './build.js';
import { asLists, meshArrays, referenceArrays, ruleArrays } from './export-arrays.js';
import type { CaseFiles } from './files.js';
import { solveCase } from './run.js';
import { type Case, FORMAT_VERSION } from './schema.js';

export const EXPORT_PARTS = ['system', 'reference', 'rule', 'mesh'] as const;
export type ExportPart = (typeof EXPORT_PARTS)[number];

/** More would make a JSON text of hundreds of megabytes. */
const MAX_JSON_NUMBERS = 5_000_000;

export interface Exported {
  /** Contents by file name. */
  readonly files: Map<string, string | Uint8Array>;
  readonly warnings: string[];
}

/** Adds arrays as .npz, and as JSON with some facts beside them. */
function addArrays({ files, warnings }: Exported, stem: string, facts: object, arrays: NamedArrays): void {
  files.set(`${stem}.npz`, formatNpz(arrays));
  const count = Object.values(arrays).reduce((sum, { data }) => sum + data.length, 0);
  if (count > MAX_JSON_NUMBERS)
    warnings.push(`${stem} has ${count} numbers, too many for JSON. It is in the .npz alone.`);
  else files.set(`${stem}.json`, `${JSON.stringify({ version: FORMAT_VERSION, ...facts, ...asLists(arrays) })}\n`);
}

function addSystem({ files }: Exported, system: LinearSystem): void {
  const { matrix, rightHandSide, solution } = system.assemble();
  files.set('matrix.mtx', formatMatrixMarket(matrix));
  files.set('rhs.mtx', formatMatrixMarket(rightHandSide));
  files.set('solution.mtx', formatMatrixMarket(solution));
}

function addReference(exported: Exported, mesh: Mesh, { element }: Problem): void {
  // On an interval, a list gives each cell its order.
  const orders = mesh.dimension === 1 ? [...new Set([element.order].flat())] : [element.order];
  for (const shape of new Set(mesh.blocks.map((block) => block.shape))) {
    for (const order of orders) {
      const basis = createBasis(shape, { ...element, order });
      const stem = `reference-${shape}${orders.length > 1 ? `-${order}` : ''}`;
      addArrays(exported, stem, { shape, basis: basis.family, order }, referenceArrays(basis));
    }
  }
}

function addRule(exported: Exported, mesh: Mesh, { domain, element, enforce }: Problem): void {
  if (!domain) return;
  const order = Math.max(...[element.order].flat());
  const rule = shiftedRule({ mesh, domain, order, ...enforce });
  exported.warnings.push(...rule.warnings);
  addArrays(exported, 'boundary-rule', { order, partNames: domain.parts.map(({ names }) => names) }, ruleArrays(rule));
}

/** The files of some parts of a case; by default, of all that it has. Only the system takes a solve. */
export async function exportCase(
  spec: Case,
  files: CaseFiles,
  parts?: readonly ExportPart[],
  control?: SolveControl,
): Promise<Exported> {
  if ('annulus' in spec.mesh) throw noSystem(['mesh', 'annulus']);
  if (spec.method === 'boundary-element')
    throw new InputError('Only a method with a mesh has arrays to export. Use finite elements.', { key: ['method'] });
  if (parts?.includes('rule') && ((!spec.domain && !spec.electrostatics) || 'size' in spec.mesh)) {
    throw new InputError('The case embeds no "domain", so its boundary is fitted and has no shifted rule to export.');
  }
  const wants = (part: ExportPart): boolean => parts?.includes(part) ?? true;
  const solved = wants('system') || isStatics(spec) ? await solveCase(spec, files, control) : undefined;
  const problem = solved?.problem ?? (await buildProblem(spec, await buildMesh(spec, files)));
  const mesh = problem.mesh as Mesh;

  const exported: Exported = { files: new Map(), warnings: [...(solved?.solution.warnings ?? mesh.warnings ?? [])] };
  if (spec.tolerance !== undefined)
    exported.warnings.push('The "tolerance" is not applied: the export is at the order that "element" gives.');
  if (wants('system') && solved?.solution.imaginary)
    exported.warnings.push('At a frequency the system is complex and is never formed, so it is not exported.');
  if (wants('system') && solved?.solution.system) addSystem(exported, solved.solution.system);
  if (wants('reference')) addReference(exported, mesh, problem);
  if (wants('rule')) addRule(exported, mesh, problem);
  if (wants('mesh')) {
    exported.files.set('mesh.msh', formatGmsh(mesh));
    addArrays(exported, 'mesh', {}, meshArrays(mesh));
  }
  return { files: exported.files, warnings: [...new Set(exported.warnings)] };
}
