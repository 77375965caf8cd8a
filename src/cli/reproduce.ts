import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FORMAT_VERSION } from '../case/schema.js';
import { InputError } from '../errors.js';
import { checkWritable, writeAtomically } from '../node/disk.js';
import { readMesh } from '../node/files.js';
import { CATALOGUE, type Entry, loadExperiment, selectExperiments } from '../reproduce/catalogue.js';
import type { Outcome } from '../reproduce/experiment.js';
import { formatClaims, outcomeFiles } from '../reproduce/report.js';
import { sourceFiles } from '../reproduce/source.js';
import { causeOf } from '../study/run.js';
import { tuneEngine } from './flags.js';
import { clearProgress, formatJson, formatTable, print, printJson, printNote, showBar } from './terminal.js';

interface Options {
  readonly out?: string;
  readonly json?: boolean;
}

interface Result extends Entry, Outcome {
  readonly holds: boolean;
  readonly seconds: number;
  /** The files of meshes/ that it read. */
  readonly meshes: readonly string[];
  readonly failure?: string;
}

const meshFile = (name: string): URL => new URL(`../../meshes/${name}`, import.meta.url);

function list(json?: boolean): void {
  if (json) return printJson({ version: FORMAT_VERSION, experiments: CATALOGUE });
  for (const citation of new Set(CATALOGUE.map((entry) => entry.citation))) {
    const rows = CATALOGUE.filter((entry) => entry.citation === citation).map(({ name, title }) => [name, title]);
    print(`${citation}\n${formatTable(rows, '  ')}\n`);
  }
  print(`Run some by name, a whole paper as in "lobatto reproduce ${CATALOGUE[0].paper}", or "all".`);
}

/** An experiment that throws does not hold, and the rest go on. */
async function rerun(entry: Entry): Promise<Result> {
  const meshes = new Set<string>();
  const start = performance.now();
  const experiment = await loadExperiment(entry);
  await tuneEngine();
  const outcome: Outcome & Pick<Result, 'failure'> = await experiment({
    mesh(name) {
      meshes.add(name);
      return readMesh(meshFile(name));
    },
    onRun: ({ index }, total) => showBar((index + 1) / total, entry.name),
  }).catch((error) => ({ claims: [], failure: causeOf(error) }));
  clearProgress();
  const holds = outcome.claims.length > 0 && outcome.claims.every((claim) => claim.holds);
  return { ...entry, holds, seconds: (performance.now() - start) / 1000, meshes: [...meshes], ...outcome };
}

async function save(folder: string, { pictures = {}, ...result }: Result): Promise<void> {
  const files = Object.entries<string | Uint8Array>({
    'result.json': formatJson({ version: FORMAT_VERSION, ...result }),
    ...outcomeFiles(result.title, result),
  });
  for (const [name, draw] of Object.entries(pictures)) files.push([`${name}.svg`, await draw()]);
  const sources = await sourceFiles(result.path, (url) => readFile(url, 'utf8'));
  for (const [name, text] of Object.entries(sources)) files.push([join('source', name), text]);
  for (const name of result.meshes) files.push([join('source', 'meshes', name), await readFile(meshFile(name))]);
  await writeAtomically(files.map(([name, content]) => [join(folder, name), content]));
}

function summary(results: readonly Result[]): string {
  const claims = results.flatMap((result) => result.claims);
  const held = claims.filter(({ holds }) => holds);
  const differing = held.filter(({ differs }) => differs).length;
  const broken = results.filter(({ holds }) => !holds).map(({ name }) => name);
  const counts = `${held.length - differing} hold, ${differing} differ as noted, ${claims.length - held.length} fail`;
  return `Claims: ${counts}.${broken.length > 0 ? ` Not reproduced: ${broken.join(', ')}.` : ''}`;
}

export async function reproduceCommand(words: readonly string[], { out, json }: Options): Promise<void> {
  if (words.length === 0) {
    if (out !== undefined) throw new InputError('Name the experiments to write with --out, or "all".');
    return list(json);
  }
  const entries = selectExperiments(words);
  if (out !== undefined) await checkWritable(out, []);
  const results: Result[] = [];
  for (const entry of entries) {
    const result = await rerun(entry);
    results.push(result);
    if (result.failure !== undefined) {
      printNote(`error: ${entry.name}: ${result.failure}`);
      continue;
    }
    if (!json)
      print(`${formatClaims(`${entry.name}. ${entry.title} (${result.seconds.toFixed(1)} s)`, result.claims)}\n`);
    if (out !== undefined) await save(join(out, entry.name), result);
  }
  const holds = results.every((result) => result.holds);
  if (json)
    printJson({
      version: FORMAT_VERSION,
      holds,
      experiments: results.map((result) => ({ ...result, pictures: undefined })),
    });
  else print(summary(results) + (out === undefined ? '' : `\nWrote tables, figures and sources to ${out}`));
  if (!holds) process.exitCode = 1;
}
