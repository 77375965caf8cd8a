import { InputError, type KeyPath, type Place } from '../errors.js';
import { decodeText } from '../io/text.js';
import { MAX_CASE_BYTES, MAX_NESTING, MAX_VALUES } from './limits.js';

/** A case as plain data, not yet validated, that knows where each key was written. */
export interface CaseSource {
  readonly data: unknown;
  /** The position of a key, or of the nearest key above it that was written. */
  locate(key: KeyPath): Promise<Place>;
}

/** The number of keys in the data. Refuses data too deep or too many, as aliases can make them in a small file. */
function countKeys(data: unknown, file: string): number {
  let [keys, values] = [0, 0];
  const walk = (value: unknown, depth: number): void => {
    if (++values > MAX_VALUES) {
      throw new InputError(`With its aliases expanded, the case passes the limit of ${MAX_VALUES} values.`, { file });
    }
    if (typeof value !== 'object' || value === null) return;
    if (depth > MAX_NESTING) {
      throw new InputError(`The case is nested more than ${MAX_NESTING} levels deep, or contains itself.`, { file });
    }
    for (const child of Object.values(value)) {
      if (!Array.isArray(value)) keys++;
      walk(child, depth + 1);
    }
  };
  walk(data, 1);
  return keys;
}

/** The data of a JSON text, unless it is no JSON or repeats a key, which JSON.parse would let pass. */
function parseJson(text: string, file: string): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  const colons = text.replace(/\\./g, '').replace(/"[^"]*"|[^":]+/g, '').length;
  return countKeys(data, file) === colons ? data : undefined;
}

/**
 * Evens out what looks the same in an editor: line ends, accents that are composed or not, and the no-break spaces of
 * text copied from a page, except those between two words of a name.
 */
const plainText = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/(?<![^\s:,{[-])\u00a0|\u00a0(?![^\s:,}\]#])/g, ' ')
    .normalize();

/** Reads YAML or JSON. The YAML parser is slow to load, so for sound JSON it is loaded only to place a fault. */
export async function readCase(content: Uint8Array | string, file: string): Promise<CaseSource> {
  if (content.length > MAX_CASE_BYTES) {
    throw new InputError(`A case file may have ${MAX_CASE_BYTES / 2 ** 20} MiB at most.`, { file });
  }
  const decoded = typeof content === 'string' ? content.replace(/^\ufeff/, '') : decodeText(content, file);
  const text = plainText(decoded);
  if (text.startsWith('$MeshFormat')) {
    throw new InputError('This is a mesh, not a case. Name it in a case file as mesh: { file: … }.', { file });
  }
  const data = parseJson(text, file) ?? (await import('./yaml.js')).parseYaml(text, file);
  if (data === null) throw new InputError('The case is empty. It needs at least "mesh" and "element".', { file });
  countKeys(data, file);
  return { data, locate: async (key) => ({ file, ...(await import('./yaml.js')).positionOf(text, key) }) };
}

/** Runs some work on a case, and gives any fault that it finds in the case its file, line and column. */
export async function withPositions<R>(source: CaseSource, work: () => R | Promise<R>): Promise<R> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || error.place.file !== undefined) throw error;
    throw error.at(await source.locate(error.place.key ?? []));
  }
}
