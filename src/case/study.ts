import { InputError } from '../errors.js';
import { MAX_MESH_BYTES } from '../mesh/limits.js';
import { isRecord } from '../problem/validate.js';
import { type PlannedRun, planRuns, type Setting } from '../study/design.js';
import { type Decoded, under } from './decode.js';
import type { NamedFile } from './files.js';
import { MAX_TABLE_BYTES } from './limits.js';
import { applyOverrides, stepsOf } from './overrides.js';
import { resolveParameters } from './quantities.js';
import { studySection } from './schema.js';

/** What makes the case of any run of a study. It is plain data, which a worker can be sent. */
export interface Recipe {
  /** The case without its `study`. */
  readonly base: unknown;
  readonly reference?: Setting | 'none';
}

export interface CaseStudy extends Recipe {
  readonly section: Decoded<typeof studySection>;
  readonly runs: readonly PlannedRun[];
}

/** JSON has no infinity, so saved rows hold the formula for it. */
function withoutInfinity(value: unknown): unknown {
  if (value === Infinity || value === -Infinity) return value > 0 ? 'inf' : '-inf';
  if (Array.isArray(value)) return value.map(withoutInfinity);
  return isRecord(value) ? Object.fromEntries(Object.entries(value).map(([k, v]) => [k, withoutInfinity(v)])) : value;
}

/** The runs that a case's `study` asks for. Whether they make valid cases is for `checkStudy` to find. */
export function readStudy(data: unknown): CaseStudy {
  if (!isRecord(data) || data.study === undefined) {
    throw new InputError('The case has no study. Add one, such as study: { vary: { element.order: [2, 4, 6] } }.');
  }
  const { study, ...base } = withoutInfinity(data) as Record<string, unknown>;
  const parameters = base.parameters === undefined ? {} : resolveParameters(base.parameters);
  const section = studySection.read(study, ['study'], { parameters });
  const runs = under(['study'], () => planRuns(section as Parameters<typeof planRuns>[0]));
  return { base, reference: section.reference, section, runs };
}

/** Whole objects are set before any keys inside them, which they would otherwise undo. */
function withSetting(data: unknown, set: Setting): unknown {
  const depth = (key: string): number => stepsOf(key, data).length;
  return applyOverrides(data, Object.fromEntries(Object.entries(set).sort(([a], [b]) => depth(a) - depth(b))));
}

/** A `tolerance` would raise each of the orders that a study varies to much the same one, so it is then left out. */
function ownCase(base: unknown, set: Setting): unknown {
  const isOverruled = 'element.order' in set && isRecord(base) && base.tolerance !== undefined;
  return withSetting(base, isOverruled ? { tolerance: null, ...set } : set);
}

/** The case of one run, and that of its reference run if the study names one. Neither is validated. */
export function casesOf({ base, reference }: Recipe, { set }: PlannedRun): { own: unknown; finer?: unknown } {
  const own = ownCase(base, set);
  return { own, finer: isRecord(reference) ? withSetting(own, reference) : undefined };
}

/** All that decides a run's result: its cases, or why they cannot be made, and the files they read. */
export function inputsOf(recipe: Recipe, run: PlannedRun): { cases: unknown[]; files: NamedFile[] } {
  const cases: unknown[] = [];
  try {
    cases.push(ownCase(recipe.base, run.set));
    cases.push(isRecord(recipe.reference) ? withSetting(cases[0], recipe.reference) : recipe.reference);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    cases.push(error.message);
  }
  const fileOf = (part: unknown, limit: number): NamedFile[] =>
    isRecord(part) && part.file !== undefined ? [{ path: `${part.file}`, limit }] : [];
  const files = cases
    .filter(isRecord)
    .flatMap(({ mesh, probes }) => [...fileOf(mesh, MAX_MESH_BYTES), ...fileOf(probes, MAX_TABLE_BYTES)]);
  return { cases, files };
}
