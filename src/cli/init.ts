import { lstat } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { word } from '../case/decode.js';
import { STARTERS } from '../case/starters.js';
import { InputError } from '../errors.js';
import { writeAtomically } from '../node/disk.js';
import { print } from './terminal.js';

const SCHEMA = new URL('../case.schema.json', import.meta.url);

interface InitOptions {
  readonly kind: string;
  readonly force?: boolean;
}

/**
 * The installed schema as a case in `folder` names it. In a project's node_modules it is a relative path, which holds
 * in every copy of the project. Elsewhere it is a URL, since editors end the address at a space.
 */
function schemaAddress(folder: string): string {
  const path = relative(folder, fileURLToPath(SCHEMA)).replaceAll(sep, '/');
  return /^(\.\.\/)*node_modules\/lobatto\//.test(path) ? path.replace(/^(?!\.)/, './') : SCHEMA.href;
}

/** `lobatto init`. */
export async function initCommand(path: string, options: InitOptions): Promise<void> {
  const kind = word(Object.keys(STARTERS)).read(options.kind, ['--kind'], {});
  if (!/\.ya?ml$/i.test(path)) {
    const mend = Object.hasOwn(STARTERS, path) ? `Did you mean --kind ${path}?` : 'End its name in ".yaml".';
    throw new InputError(`A starter case is a YAML file. ${mend}`, { file: path });
  }
  if (!options.force && (await lstat(path).catch(() => undefined))) {
    throw new InputError('The file is already there. Name another, or add --force to replace it.', { file: path });
  }
  const header = `# yaml-language-server: $schema=${schemaAddress(dirname(resolve(path)))}\n`;
  await writeAtomically([[path, header + STARTERS[kind]]]);
  const argument = /^[\p{L}\d_./-]+$/u.test(path) ? path : `"${path}"`;
  print(`Wrote ${path}. Run it with:\n\n  lobatto ${kind === 'study' ? 'study' : 'solve'} ${argument} --out out`);
}
