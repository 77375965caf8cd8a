// Finds, without solving, the faults that would fail every run with some value.
import { BoundaryPieces } from '../assembly/boundary-pieces.js';
import { basisRuns } from '../assembly/space.js';
import { InputError, type KeyPath, type Place } from '../errors.js';
import { checkMeshSize } from '../mesh/limits.js';
import { cellCount } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { checkedEquation, resolveProblem } from '../problem/resolve.js';
import { dimensionOf, isRecord } from '../problem/validate.js';
import type { PlannedRun } from '../study/design.js';
import { buildMesh, buildPanelProblem, buildProbes, buildProblem, inCaseTerms, isStatics } from './build.js';
import type { CaseFiles } from './files.js';
import { stepsOf } from './overrides.js';
import { type Case, validateCase } from './schema.js';
import { type CaseStudy, casesOf } from './study.js';

/** A fault that so many samples share is not one of chance. */
const SAMPLES_TRIED = 20;

async function checkStatics(spec: Case, files: CaseFiles): Promise<void> {
  const statics = await (
    await import('./statics.js')
  ).buildStatics({ ...spec, mesh: { ...spec.mesh, refine: 0 } }, files);
  await buildProbes(spec, statics.dimension, files);
  try {
    statics.check();
  } catch (error) {
    throw error instanceof InputError ? inCaseTerms(error, spec) : error;
  }
}

async function checkPanels(spec: Case, files: CaseFiles): Promise<void> {
  const problem = await buildPanelProblem({ ...spec, mesh: { ...spec.mesh, refine: 0 } }, files);
  await buildProbes(spec, 2, files);
  try {
    (await import('../poisson/panels.js')).panelProblemOf(problem);
  } catch (error) {
    throw error instanceof InputError ? inCaseTerms(error, spec) : error;
  }
}

/** Checks cases on their meshes before refinement, of which it keeps the last. */
function caseChecker(files: CaseFiles): (data: unknown) => Promise<void> {
  let last: { id: string; mesh: Promise<Problem['mesh']> } | undefined;
  const coarseMesh = (spec: Case): Promise<Problem['mesh']> => {
    const coarse = { ...spec, mesh: { ...spec.mesh, refine: 0 } };
    const id = JSON.stringify(coarse.mesh);
    // A generated mesh also depends on the shapes and the order.
    if (last?.id !== id || 'size' in spec.mesh) last = { id, mesh: buildMesh(coarse, files) };
    return last.mesh;
  };
  return async (data) => {
    const spec = validateCase(data);
    if (isStatics(spec)) return checkStatics(spec, files);
    if (spec.method === 'boundary-element') return checkPanels(spec, files);
    const mesh = await coarseMesh(spec);
    const problem = await buildProblem(spec, mesh);
    await buildProbes(spec, dimensionOf(mesh), files);
    try {
      checkedEquation(resolveProblem(problem).equation);
      if ('modes' in mesh) return;
      const times = spec.mesh.refine ?? 0;
      checkMeshSize(cellCount(mesh) * 2 ** (mesh.dimension * times), 0, { key: ['mesh', 'refine'] });
      // An order for each cell of an interval counts the refined cells.
      if (mesh.dimension > 1 || times === 0) basisRuns(mesh, problem.element);
      new BoundaryPieces(mesh, problem.domain?.parts ?? [], Object.keys(spec.boundaries ?? {}));
    } catch (error) {
      throw error instanceof InputError ? inCaseTerms(error, spec) : error;
    }
  };
}

/** Each key that the study sets, under the key at which the study names it. The reference's come first. */
export function keysSet({ section: { vary, samples, reference } }: CaseStudy): KeyPath[] {
  const under = (section: KeyPath, keys: object = {}): KeyPath[] => Object.keys(keys).map((key) => [...section, key]);
  return [
    ...under(['study', 'reference'], isRecord(reference) ? reference : {}),
    ...under(['study', 'vary'], vary),
    ...under(['study', 'samples', 'draw'], samples?.draw),
  ];
}

function stepsOfKey(place: KeyPath, { base }: CaseStudy): string[] {
  try {
    return stepsOf(`${place.at(-1)}`, base);
  } catch (error) {
    throw (error as InputError).at({ key: place });
  }
}

/** A run's fault, placed at the key of the study that caused it, or else where the case has it. */
function blame(
  error: InputError,
  study: CaseStudy,
  run: PlannedRun,
  isReference: boolean,
  varied?: string,
): InputError {
  if (error.place.file !== undefined) return error;
  const key = error.place.key ?? [];
  const cause = keysSet(study).find((place) => {
    const steps = stepsOfKey(place, study);
    return (
      (isReference || place[1] !== 'reference') &&
      key.length > 0 &&
      steps.every((step, k) => k >= key.length || step === `${key[k]}`)
    );
  });
  const at = (place: KeyPath): Place => {
    const values = place[1] === 'vary' && place[2] === varied ? study.section.vary?.[place[2]] : undefined;
    return { key: Array.isArray(values) ? [...place, values.indexOf(run.set[place[2]])] : place };
  };
  if (cause) {
    const isSameKey = key.join('.') === cause.at(-1);
    const nested = cause[1] === 'vary' && isRecord(study.section.vary?.[cause[2]]);
    const hint = nested ? ' To vary a key inside another, join them with a dot, as in element.order.' : '';
    return new InputError(`${isSameKey ? '' : `At ${key.join('.')}: `}${error.reason}${hint}`, at(cause));
  }
  if (isReference) return new InputError(`In the reference run: ${error.message}`, { key: ['study', 'reference'] });
  return varied === undefined
    ? error
    : new InputError(`No run can use this value: ${error.message}`, at(['study', 'vary', varied]));
}

/** Refuses a study with a key, or a value, that no run accepts. A value that only some runs refuse is left to fail there. */
export async function checkStudy(study: CaseStudy, files: CaseFiles): Promise<void> {
  for (const place of keysSet(study)) {
    if (stepsOfKey(place, study)[0] === 'study') throw new InputError('A study cannot set itself.', { key: place });
  }
  const check = caseChecker(files);
  // Each value is known by its key and label. The empty pair is in every run, and stands for the case as a whole.
  const accepted = new Set<string>();
  const refused = new Map<string, (varied?: string) => InputError>();
  const valuesOf = ({ labels }: PlannedRun): string[] => [
    '[]',
    ...Object.entries(labels).map((pair) => JSON.stringify(pair)),
  ];
  for (const run of study.runs) {
    const values = valuesOf(run).filter((value) => !accepted.has(value));
    if (values.length === 0 || (run.sample ?? 0) >= SAMPLES_TRIED) continue;
    let isReference = false;
    try {
      await check(casesOf({ base: study.base }, run).own);
      isReference = true;
      if (isRecord(study.reference)) await check(casesOf(study, run).finer);
      for (const value of values) accepted.add(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const fault = (varied?: string): InputError => blame(error, study, run, isReference, varied);
      for (const value of values) if (!refused.has(value)) refused.set(value, fault);
    }
  }
  for (const [value, fault] of refused) if (!accepted.has(value)) throw fault(JSON.parse(value)[0]);
}
