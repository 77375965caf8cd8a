// A study's saved runs, in JSON Lines: a header, then a line for each run as it finishes. Lines are only ever added, so
// a kill can harm none but the line being written.
import { appendFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { isRecord } from '../problem/validate.js';
import type { Run } from '../study/run.js';
import { fileError, readBytes, writeAtomically } from './disk.js';

const FORMAT = 'lobatto-runs';
const VERSION = 1;
const NEWLINE = 10;

export interface JournalHeader {
  /** The study's fingerprint. */
  readonly study: string;
  readonly title: string;
  /** The number of runs in all shards together. */
  readonly total: number;
  readonly show?: readonly string[];
  readonly case: unknown;
}

export interface SavedRun {
  readonly fingerprint: string;
  readonly run: Run;
}

export interface Journal {
  readonly path: string;
  readonly header: JournalHeader;
  readonly rows: readonly SavedRun[];
  /** Lines that were cut short or damaged, and are left out. */
  readonly damaged: number;
}

/** The value of each line that is not blank; undefined where it is not JSON. The whole may be too long for a string. */
function parseLines(bytes: Uint8Array): unknown[] {
  const decoder = new TextDecoder();
  const values: unknown[] = [];
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(NEWLINE, start);
    if (end < 0) end = bytes.length;
    const line = decoder.decode(bytes.subarray(start, end)).trim();
    try {
      if (line !== '') values.push(JSON.parse(line));
    } catch {
      values.push(undefined);
    }
  }
  return values;
}

function isSavedRun(line: unknown, total: number): line is SavedRun {
  if (!isRecord(line) || typeof line.fingerprint !== 'string' || !isRecord(line.run)) return false;
  const { index, set, labels, dofs, failure } = line.run;
  const isPlaced = Number.isInteger(index) && Number(index) >= 0 && Number(index) < total;
  return isPlaced && isRecord(set) && isRecord(labels) && (typeof dofs === 'number' || typeof failure === 'string');
}

export async function readJournal(path: string): Promise<Journal> {
  const [first, ...lines] = parseLines(await readBytes(path));
  if (isRecord(first) && first.format === FORMAT && Number(first.version) > VERSION) {
    const reason = `These runs are saved in version ${first.version}, but this lobatto reads version ${VERSION}.`;
    throw new InputError(`${reason} Update lobatto.`, { file: path });
  }
  if (
    !isRecord(first) ||
    first.format !== FORMAT ||
    typeof first.study !== 'string' ||
    !Number.isInteger(first.total)
  ) {
    throw new InputError('This is not a file of saved runs, or its first line is damaged. Move it away.', {
      file: path,
    });
  }
  const header = first as unknown as JournalHeader;
  const rows = lines.filter((line) => isSavedRun(line, header.total));
  return { path, header, rows, damaged: lines.length - rows.length };
}

/** The journals in a folder, which need not exist. */
export async function journalsIn(folder: string): Promise<Journal[]> {
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return [];
    throw fileError(error, 'read it', folder);
  });
  const journals: Journal[] = [];
  for (const name of names.sort()) {
    if (/^runs-[\da-f]{8}.*\.jsonl$/.test(name)) journals.push(await readJournal(join(folder, name)));
  }
  return journals;
}

/** Each study has files of its own, and each shard one. */
export const journalStem = ({ study }: JournalHeader): string => `runs-${study.slice(0, 8)}`;

/** Makes a journal, unless it is there already, and returns a function that adds a row to it. */
export async function openJournal(
  path: string,
  header: JournalHeader,
  exists: boolean,
): Promise<(row: SavedRun) => void> {
  if (!exists) await writeAtomically([[path, `${JSON.stringify({ format: FORMAT, version: VERSION, ...header })}\n`]]);
  // A line cut short has no end of its own.
  let before = exists ? '\n' : '';
  return (row) => {
    try {
      appendFileSync(path, `${before}${JSON.stringify(row)}\n`);
      before = '';
    } catch (error) {
      throw fileError(error, 'save a run to it', path, 'The runs before it are safe.');
    }
  };
}
