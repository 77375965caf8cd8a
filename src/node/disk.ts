import { existsSync } from 'node:fs';
import { access, mkdir, mkdtemp, open, readdir, realpath, rename, rm, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { CaseFiles } from '../case/files.js';
import { InputError, suggest } from '../errors.js';

const MAX_FILE_BYTES = 2 ** 31 - 1;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'part of the path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'the name is not a valid path',
};

export function fileError(error: unknown, action: string, file: string, mend = ''): InputError {
  if (error instanceof InputError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${action}: ${CAUSES[code] ?? message}. ${mend}`.trimEnd(), { file });
}

async function nearestFile(path: string): Promise<string> {
  if (path.includes('\\')) return 'Write paths with "/", which works on every system.';
  const siblings = await readdir(dirname(path)).catch(() => []);
  const offer = suggest(basename(path), siblings.slice(0, 1000));
  return offer.startsWith('Did') ? offer : '';
}

/** The bytes of a file or a pipe. One past the limit is refused, a file before any of it is read. */
export async function readBytes(path: string, limit = MAX_FILE_BYTES): Promise<Uint8Array> {
  const checkSize = (size: number): void => {
    if (size > limit)
      throw new InputError(`The file passes the limit of ${Math.round(limit / 2 ** 20)} MiB.`, { file: path });
  };
  let handle;
  try {
    handle = await open(path);
    const stats = await handle.stat();
    checkSize(stats.size);
    if (stats.isFile()) return await handle.readFile();
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of handle.createReadStream({ autoClose: false })) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw fileError(error, 'read it', path, isMissing ? await nearestFile(path) : '');
  } finally {
    await handle?.close();
  }
}

/** The files of the case at `casePath`, whose paths are relative to its folder. */
export const filesBeside = (casePath: string): CaseFiles => ({
  async read(path, limit) {
    const beside = (form: string): string => (isAbsolute(form) ? form : join(dirname(casePath), form));
    // A case's accents are composed as it is read. A file from macOS may have them decomposed in its name.
    const name = [path, path.normalize('NFD')].map(beside).find(existsSync) ?? beside(path);
    return { name, bytes: await readBytes(name, limit) };
  },
});

/** Refuses a folder in which these files could not be written. It leaves nothing behind, not even the folder. */
export async function checkWritable(folder: string, names: readonly string[]): Promise<void> {
  if (folder === '') throw new InputError('The name of the output folder is empty.');
  let existing = resolve(folder);
  try {
    for (; existing !== dirname(existing); existing = dirname(existing)) {
      const failure = await access(existing).catch((error: NodeJS.ErrnoException) => error);
      if (!failure) break;
      if (failure.code !== 'ENOENT') throw failure;
    }
    await rmdir(await mkdtemp(join(existing, '.lobatto-')));
  } catch (error) {
    throw fileError(error, 'write there', folder, 'Choose another folder.');
  }
  for (const file of names.map((name) => join(folder, name))) {
    if ((await stat(file).catch(() => undefined))?.isDirectory()) throw fileError({ code: 'EISDIR' }, 'write it', file);
  }
}

/**
 * Writes files, and any folders they need. All are first written in full under other names, so that a failure or a
 * kill leaves the old files whole. A link is followed.
 */
export async function writeAtomically(
  files: readonly (readonly [path: string, content: string | Uint8Array])[],
): Promise<void> {
  const drafts: { path: string; draft: string; target: string }[] = [];
  let current = '';
  try {
    for (const [path, content] of files) {
      current = path;
      const target = await realpath(path).catch(() => path);
      const old = await stat(target).catch(() => undefined);
      if (old && !old.isFile()) throw new InputError('Cannot write it: it is not an ordinary file.', { file: path });
      await mkdir(dirname(target), { recursive: true });
      const draft = join(dirname(target), `.lobatto-${crypto.randomUUID()}.tmp`);
      const handle = await open(draft, 'wx', old?.mode);
      drafts.push({ path, draft, target });
      await handle.writeFile(content).finally(() => handle.close());
    }
    for (const { path, draft, target } of drafts) {
      current = path;
      await rename(draft, target);
    }
  } catch (error) {
    await Promise.all(drafts.map(({ draft }) => rm(draft, { force: true })));
    throw fileError(error, 'write it', current);
  }
}
