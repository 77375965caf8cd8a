import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { type CaseStudy, inputsOf } from '../case/study.js';
import { isRecord } from '../problem/validate.js';
import type { Snapshot } from './snapshot.js';

const { version } = createRequire(import.meta.url)('../../package.json');

const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

/** JSON in which the order of keys plays no part. */
const canonical = (data: unknown): string =>
  JSON.stringify(data, (_, value) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );

export interface Fingerprints {
  /** For each run, a digest of all that decides its result: its case, its reference, its files and lobatto's version. */
  readonly runs: readonly string[];
  /** A digest of those, and of the rows' labels. */
  readonly study: string;
}

export function fingerprintsOf(study: CaseStudy, snapshot: Snapshot): Fingerprints {
  const files = new Map(
    [...snapshot].map(([path, file]) => [path, typeof file === 'string' ? '' : digest(file.bytes)]),
  );
  const runs = study.runs.map((run) => {
    const inputs = inputsOf(study, run);
    return digest(canonical([version, inputs.cases, inputs.files.map(({ path }) => files.get(path))]));
  });
  return { runs, study: digest(JSON.stringify([runs, study.runs.map(({ labels }) => labels)])) };
}
