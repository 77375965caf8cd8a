import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { word } from '../case/decode.js';
import { EXPORT_PARTS, exportCase, type ExportPart } from '../case/export.js';
import type { CaseFiles } from '../case/files.js';
import { FORMAT_VERSION, validateCase } from '../case/schema.js';
import { withPositions } from '../case/source.js';
import { InputError } from '../errors.js';
import { checkWritable, filesBeside, writeAtomically } from '../node/disk.js';
import '../node/platform.js';
import { tuneEngine } from './flags.js';
import { loadCase } from './load.js';
import { clearProgress, print, printJson, printWarnings, showProgress } from './terminal.js';

interface ExportOptions {
  readonly out: string;
  readonly only?: string;
  readonly set?: readonly string[];
  readonly json?: boolean;
}

const partsOf = (only?: string): ExportPart[] | undefined =>
  only?.split(',').map((part) => word(EXPORT_PARTS).read(part.trim(), ['--only'], {}));

/** A refined mesh.msh, say, must not replace the mesh that it came from. */
async function checkNotInput(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const resolved = (paths: readonly string[]): Promise<string[]> =>
    Promise.all(paths.map((path) => realpath(path).catch(() => path)));
  const read = await resolved(inputs);
  const clash = (await resolved(outputs)).findIndex((path) => read.includes(path));
  if (clash < 0) return;
  throw new InputError('The case reads this file, which would be replaced. Choose another folder.', {
    file: outputs[clash],
  });
}

/** `lobatto export`. */
export async function exportCommand(path: string, { out, only, set, json }: ExportOptions): Promise<void> {
  const parts = partsOf(only);
  const source = await loadCase(path, set);
  const spec = await withPositions(source, () => validateCase(source.data));
  await checkWritable(out, []);

  const inputs = [path];
  const noted: CaseFiles = {
    async read(name, limit) {
      const file = await filesBeside(path).read(name, limit);
      inputs.push(file.name);
      return file;
    },
  };
  await tuneEngine();
  const { files, warnings } = await withPositions(source, () =>
    exportCase(spec, noted, parts, { onProgress: showProgress }),
  );
  const names = [...files.keys()];
  await checkNotInput(
    names.map((name) => join(out, name)),
    inputs,
  );
  await writeAtomically([...files].map(([name, content]) => [join(out, name), content]));
  clearProgress();

  if (json) printJson({ version: FORMAT_VERSION, files: names, warnings });
  else print(`Wrote ${names.join(', ')} to ${out}`);
  printWarnings(warnings);
}
