// Solves the editor's case, and keeps the solution to answer questions about it.
import type { CaseResult } from '../../case/result.js';
import { runCase, solveCase } from '../../case/run.js';
import { type Case, validateCase } from '../../case/schema.js';
import { readCase, withPositions } from '../../case/source.js';
import { formatVtu } from '../../io/vtu.js';
import { plotSolution } from '../../plot/index.js';
import { finiteValues } from '../../plot/quantity.js';
import type { SolveControl } from '../../problem/problem.js';
import type { Solution } from '../../problem/solution.js';
import { CASE_NAME, type Download, type Handle, type Scene, type TextTable, type View } from '../protocol.js';
import { files } from './files.js';
import { handlesOf } from './handles.js';
import { sceneOf } from './scene.js';
import { resultTables } from './tables.js';

/** What a solve may take. A browser does not tell how much it has, and ends a tab that takes too much. */
export const CONTROL: SolveControl = { memoryLimit: 2 * 2 ** 30 };

/** Milliseconds between two reports of progress. */
const REPORT_EVERY = 200;

/** By dimension, the entries of a matrix whose condition number is found without keeping the picture waiting. */
const FEW_ENTRIES = [5e5, 5e5, 2e5];

let current: { spec: Case; solution: Solution; result?: CaseResult };

/** What is known as soon as a case is solved. */
export interface Solved {
  readonly dofs: number;
  readonly seconds: number;
  readonly hasExact: boolean;
  /** What it takes to find the condition number; undefined if there is no matrix. */
  readonly conditionCost?: 'little' | 'much';
  readonly warnings: readonly string[];
  /** These two are left out of a preview. */
  readonly result?: Pick<CaseResult, 'errors' | 'conditionNumber'>;
  readonly tables?: readonly TextTable[];
}

async function withCase<R>(text: string, work: (spec: Case) => R | Promise<R>): Promise<R> {
  const source = await readCase(text, CASE_NAME);
  return withPositions(source, () => work(validateCase(source.data)));
}

const describe = ({ dofs, seconds, exact, system, warnings, order, dimension }: Solution): Solved => ({
  dofs,
  seconds: seconds.solve,
  hasExact: exact !== undefined,
  conditionCost: system && (dofs * (order + 1) ** dimension < FEW_ENTRIES[dimension - 1] ? 'little' : 'much'),
  warnings,
});

/** Checks a case, and finds the shapes that can be dragged, which does not depend on whether it can be solved. */
export const inspect = (text: string): Promise<Handle[]> => withCase(text, handlesOf);

/** The solution and its picture alone, for a shape on the move: no norms, fluxes or probes, and no search for an order. */
export const preview = ({ text, view }: { text: string; view: View }): Promise<{ solved: Solved; scene: Scene }> =>
  withCase(text, async (spec) => {
    current = await solveCase(spec, files, CONTROL);
    return { solved: describe(current.solution), scene: draw(view) };
  });

export function solve(text: string, report: (progress: string) => void): Promise<Solved> {
  let last = performance.now();
  const onProgress = (phase: string, fraction: number): void => {
    if (performance.now() - last < REPORT_EVERY) return;
    last = performance.now();
    report(`${phase} ${Math.floor(100 * fraction)}%`);
  };
  return withCase(text, async (given) => {
    const outcome = await runCase(given, files, { ...CONTROL, onProgress });
    const { errors, conditionNumber, warnings, seconds } = outcome.result;
    current = outcome;
    const tables = resultTables(outcome);
    return {
      ...describe(outcome.solution),
      seconds: seconds.solve,
      warnings,
      result: { errors, conditionNumber },
      tables,
    };
  });
}

export const draw = (view: View): Scene => sceneOf(current.spec, current.solution, view);

export interface Reading {
  readonly value: number;
  readonly slope: number;
  /** NaN without an exact solution. */
  readonly error: number;
}

/** Undefined outside the domain. */
export function probe(point: readonly number[]): Reading | undefined {
  const { solution } = current;
  const points = Float64Array.from(point);
  if (point.length !== solution.dimension) return undefined;
  const { values, gradients } = solution.evaluate(points);
  if (Number.isNaN(values[0])) return undefined;
  const exact = solution.exact ? finiteValues(solution.exact, points, point.length)[0] : NaN;
  return { value: values[0], slope: Math.hypot(...gradients), error: values[0] - exact };
}

export const conditionNumber = async (): Promise<number | undefined> =>
  (await current.solution.system?.conditioning('full'))?.conditionNumber;

/** The files of `lobatto solve --out`. */
const OUTPUTS = {
  'result.json': () => `${JSON.stringify(current.result, undefined, 2)}\n`,
  'solution.vtu': () => formatVtu(current.solution),
  'solution.svg': () => plotSolution(current.solution),
  'error.svg': () => plotSolution(current.solution, { field: 'error' }),
};
export type OutputName = keyof typeof OUTPUTS;

export const download = async (name: OutputName): Promise<Download> => ({ name, content: await OUTPUTS[name]() });
