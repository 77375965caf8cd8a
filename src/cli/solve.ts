import { join } from 'node:path';
import type { CaseResult } from '../case/result.js';
import { runCase } from '../case/run.js';
import { validateCase } from '../case/schema.js';
import { withPositions } from '../case/source.js';
import { checkWritable, filesBeside, writeAtomically } from '../node/disk.js';
import '../node/platform.js';
import type { PlotOptions } from '../plot/index.js';
import type { Solution } from '../problem/solution.js';
import { tuneEngine } from './flags.js';
import { loadCase } from './load.js';
import { summarize } from './summary.js';
import { clearProgress, formatJson, print, printJson, printWarnings, showProgress } from './terminal.js';

interface SolveOptions {
  readonly set?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
  readonly crossCheck?: boolean;
}

const plot = async (solution: Solution, field: PlotOptions['field']): Promise<string> =>
  (await import('../plot/index.js')).plotSolution(solution, { field });

const OUTPUTS: Record<string, (solution: Solution, result: CaseResult) => Promise<string | Uint8Array>> = {
  'result.json': async (_, result) => formatJson(result),
  'solution.vtu': async (solution) => (await import('../io/vtu.js')).formatVtu(solution),
  'solution.svg': (solution) => plot(solution, 'value'),
  'imaginary.svg': (solution) => plot(solution, 'imaginary'),
  'field.svg': (solution) => plot(solution, 'strength'),
  'error.svg': (solution) => plot(solution, 'error'),
  'surface.csv': async (solution) => (await import('../study/surface.js')).formatSurface(solution),
};

/** `lobatto solve`. Nothing is printed or written until all of it has been made. */
export async function solveCommand(path: string, { set, out, json, crossCheck }: SolveOptions): Promise<void> {
  const source = await loadCase(path, set);
  const spec = await withPositions(source, () => validateCase(source.data));
  const lacking: Record<string, boolean> = {
    'imaginary.svg': spec.electrostatics?.frequency === undefined,
    'field.svg': !spec.electrostatics && !spec.magnetostatics,
    'error.svg': !spec.exact,
    'surface.csv': spec.method !== 'boundary-element',
  };
  const names = Object.keys(OUTPUTS).filter((name) => !lacking[name]);
  if (out !== undefined) await checkWritable(out, names);

  await tuneEngine();
  const run = crossCheck ? (await import('../case/cross-check.js')).runCrossChecked : runCase;
  const {
    spec: solved,
    solution,
    result,
  } = await withPositions(source, () => run(spec, filesBeside(path), { onProgress: showProgress }));
  if (out !== undefined) {
    const files: [string, string | Uint8Array][] = [];
    for (const name of names) {
      showProgress('output', files.length / names.length);
      files.push([join(out, name), await withPositions(source, () => OUTPUTS[name](solution, result))]);
    }
    await writeAtomically(files);
  }
  clearProgress();

  if (json) printJson(result);
  else
    print(summarize(solved, solution, result) + (out === undefined ? '' : `\n\nWrote ${names.join(', ')} to ${out}`));
  printWarnings(result.warnings);
}
