import { MAX_CASE_BYTES } from '../case/limits.js';
import { overrideSource } from '../case/overrides.js';
import { type CaseSource, readCase } from '../case/source.js';
import { InputError } from '../errors.js';
import { readBytes } from '../node/disk.js';

export const ORIGIN = '--set';

/** The value of one setting. Only a list, a set of keys or quoted text is YAML, so a formula needs no quotes. */
async function valueOf(text: string, key: string): Promise<unknown> {
  if (text === 'null' || text === '~') return null;
  if (/^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (!/^[[{"']|^[-+]?\.inf$|^[\w*-]+:\s/i.test(text)) return text;
  try {
    return (await readCase(text, ORIGIN)).data;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { file: ORIGIN, key: [key] }) : error;
  }
}

/** Reads a case file and applies the `--set` options to it, in order. */
export async function loadCase(path: string, settings: readonly string[] = []): Promise<CaseSource> {
  const source = await readCase(await readBytes(path, MAX_CASE_BYTES), path);
  const overrides = new Map<string, unknown>();
  for (const setting of settings) {
    const [, key, text] = /^([^=]*)=(.*)$/s.exec(setting.normalize())?.map((part) => part.trim()) ?? [];
    if (!key || !text) {
      throw new InputError(`Expected KEY=VALUE, such as element.order=8, but found "${setting}".`, { file: ORIGIN });
    }
    overrides.delete(key);
    overrides.set(key, await valueOf(text, key));
  }
  return overrideSource(source, Object.fromEntries(overrides), ORIGIN);
}
