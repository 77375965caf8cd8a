import { join } from 'node:path';
import type { CaseResult } from '../case/result.js';
import { runCase } from '../case/run.js';
import { validateCase } from '../case/schema.js';
import { withPositions } from '../case/source.js';
import { checkWritable, filesBeside, writeAtomically } from '../node/disk.js';
import '../node/platform.js';
import type { Solution } from '../problem/solution.js';
import { enableFusedKernels } from './flags.js';
import { loadCase } from './load.js';
import { summarize } from './summary.js';
import { clearProgress, formatJson, print, printJson, printWarnings, showProgress } from './terminal.js';

interface SolveOptions {
  readonly set?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

const plot = async (solution: Solution, field: 'value' | 'error'): Promise<string> =>
  (await import('../plot/index.js')).plotSolution(solution, { field });

const OUTPUTS: Record<string, (solution: Solution, result: CaseResult) => Promise<string | Uint8Array>> = {
  'result.json': async (_, result) => formatJson(result),
  'solution.vtu': async (solution) => (await import('../io/vtu.js')).formatVtu(solution),
  'solution.svg': (solution) => plot(solution, 'value'),
  'error.svg': (solution) => plot(solution, 'error'),
};

/** `lobatto solve`. Nothing is printed or written until all of it has been made. */
export async function solveCommand(path: string, { set, out, json }: SolveOptions): Promise<void> {
  const source = await loadCase(path, set);
  const spec = await withPositions(source, () => validateCase(source.data));
  const names = Object.keys(OUTPUTS).filter((name) => name !== 'error.svg' || spec.exact);
  if (out !== undefined) await checkWritable(out, names);

  await enableFusedKernels();
  const {
    spec: solved,
    solution,
    result,
  } = await withPositions(source, () => runCase(spec, filesBeside(path), { onProgress: showProgress }));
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
