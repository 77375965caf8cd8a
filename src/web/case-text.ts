// Changes a case's text in place, so that its comments and layout stay as the user wrote them.
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  type Node,
  type Pair,
  parseDocument,
  stringify,
  type YAMLMap,
} from 'yaml';
import { isRecord } from '../problem/validate.js';

/** Longer cases are solved, but not read on the page's own thread, which they would stall. */
const MAX_LENGTH = 100_000;

export interface Splice {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export const spliced = (text: string, splices: readonly Splice[]): string =>
  splices
    .toSorted((a, b) => b.from - a.from)
    .reduce((whole, { from, to, insert }) => whole.slice(0, from) + insert + whole.slice(to), text);

/** The syntax tree of a text that is sound YAML, with keys at its top. */
export function outlineOf(text: string): Document | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const document = parseDocument(text, { uniqueKeys: false, stringKeys: true, prettyErrors: false });
  return document.errors.length === 0 && isMap(document.contents) ? document : undefined;
}

/** Where a node stands in the text, without the line break that ends a block. */
export function extentOf(text: string, node: unknown): { from: number; to: number } {
  const [from, end] = (node as Node).range ?? [0, 0];
  return { from, to: from + text.slice(from, end).trimEnd().length };
}

const startOf = (text: string, pair: Pair): number => extentOf(text, pair.key).from;
const endOf = (text: string, pair: Pair): number => extentOf(text, pair.value ?? pair.key).to;
const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);
const lineEnd = (text: string, at: number): number => `${text}\n`.indexOf('\n', at);

function addition(text: string, map: YAMLMap, entry: string): Splice {
  const last = map.items.at(-1);
  if (!last) return { ...extentOf(text, map), insert: `{ ${entry} }` };
  const end = endOf(text, last);
  if (map.flow) return { from: end, to: end, insert: `, ${entry}` };
  const indent = ' '.repeat(startOf(text, last) - lineStart(text, startOf(text, last)));
  return { from: lineEnd(text, end), to: lineEnd(text, end), insert: `\n${indent}${entry}` };
}

/** Takes out a pair, but not the comments in it and beside it. */
function removal(text: string, { items, flow }: YAMLMap, index: number): Splice {
  let [from, to] = [startOf(text, items[index]), endOf(text, items[index])];
  if (flow) {
    if (index > 0) from = endOf(text, items[index - 1]);
    else if (items.length > 1) to = startOf(text, items[1]);
  } else to = lineEnd(text, to);
  const comments = text.slice(from, to).match(/(?<=\s)#.*/g) ?? [];
  if (comments.length > 0) return { from, to, insert: flow ? ` ${comments.join('\n')}\n  ` : comments.join('\n') };
  if (flow) return { from, to, insert: '' };
  return { from: lineStart(text, from), to: Math.min(text.length, to + 1), insert: '' };
}

/**
 * The text with one key of a section set, or removed if the value is undefined. A section is added or removed as
 * needed. Undefined if the text cannot be read.
 */
export function withSetting(text: string, [section, key]: readonly string[], value: unknown): string | undefined {
  const document = outlineOf(text);
  if (!document) return undefined;
  const root = document.contents as YAMLMap;
  const isJson = root.flow && /^\s*\{\s*"/.test(text);
  const write = (data: unknown): string =>
    isJson ? JSON.stringify(data) : stringify(data, { collectionStyle: 'flow', lineWidth: 0 }).trim();
  const indexIn = (map: YAMLMap, name: string): number =>
    map.items.findIndex((pair) => isScalar(pair.key) && pair.key.value === name);
  const change = (splice: Splice): string => spliced(text, [splice]);
  const replace = (node: unknown, data: unknown): string => {
    const { from, to } = extentOf(text, node);
    const [before, after] = [/\s/.test(text[from - 1]) || isJson ? '' : ' ', text[to] === '#' ? ' ' : ''];
    return change({ from, to, insert: before + write(data) + after });
  };

  const outer = indexIn(root, section);
  if (outer < 0) {
    return value === undefined ? text : change(addition(text, root, `${write(section)}: ${write({ [key]: value })}`));
  }
  const map = root.items[outer].value;
  if (!isNode(map)) return undefined;
  if (!isMap(map)) {
    const given: unknown = map.toJS(document);
    return replace(map, { ...(isRecord(given) && given), [key]: value });
  }
  const inner = indexIn(map, key);
  if (inner < 0) return value === undefined ? text : change(addition(text, map, `${write(key)}: ${write(value)}`));
  if (value !== undefined) return isNode(map.items[inner].value) ? replace(map.items[inner].value, value) : undefined;
  return change(map.items.length === 1 ? removal(text, root, outer) : removal(text, map, inner));
}

/** The text with another file as its mesh. */
export function withMeshFile(text: string, name: string): string | undefined {
  const added = withSetting(text, ['mesh', 'file'], name);
  return ['box', 'size', 'annulus', 'refine'].reduce(
    (now, key) => now && withSetting(now, ['mesh', key], undefined),
    added,
  );
}
