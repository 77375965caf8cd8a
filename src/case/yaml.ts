import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import { InputError, type KeyPath, type Place } from '../errors.js';

const MAX_ALIASES = 1000;
const QUOTE_FORMULA = 'Put quotes around a formula that contains ":" or ",", or begins with "!".';

interface Parsed {
  readonly document: Document;
  position(offset: number | undefined): Place;
}

function parse(text: string): Parsed {
  const lineCounter = new LineCounter();
  // The parser's own search for repeated keys takes quadratic time.
  const options = { lineCounter, prettyErrors: false, stringKeys: true, uniqueKeys: false, merge: true };
  return {
    document: parseDocument(text, options),
    position(offset) {
      if (offset === undefined) return {};
      const { line, col } = lineCounter.linePos(offset);
      return { line, column: col };
    },
  };
}

/** The parser's complaint, or better words for the mistakes that people make most. */
function explain({ code, message }: YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'YAML does not allow tabs for indentation. Use spaces.';
  if (code === 'MULTIPLE_DOCS') return 'A file holds one case. Remove this "---" and what follows it.';
  if (code === 'RESOURCE_EXHAUSTION') return 'The case is nested too deeply.';
  if (code === 'BAD_DQ_ESCAPE') return 'A backslash between double quotes starts an escape. In a path, write "/".';
  if (/(^|[\s{,])\*\s*:/.test(line)) return 'A bare * starts a YAML alias. Write "*" with the quotes.';
  const cause = `This is not valid YAML or JSON: ${message.replace(/\.$/, '')}.`;
  if (/[?!]/.test(line)) return `${cause} ${QUOTE_FORMULA}`;
  return `${cause} Check the indentation, brackets, commas and quotes here and on the line before.`;
}

/** The plain data of a YAML text. */
export function parseYaml(text: string, file: string): unknown {
  const { document, position } = parse(text);
  const refuse = (reason: string, offset?: number): InputError => new InputError(reason, { file, ...position(offset) });
  const lineAt = (offset: number): string => text.split('\n')[(position(offset).line ?? 1) - 1] ?? '';
  // An unknown tag is only a warning to the parser, which would read "!x" as empty text.
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) throw refuse(explain(fault, lineAt(fault.pos[0])), fault.pos[0]);

  const anchors = new Set<string>();
  let aliases = 0;
  visit(document, {
    Alias(_, { source, range }) {
      if (++aliases > MAX_ALIASES) throw refuse(`The case passes the limit of ${MAX_ALIASES} aliases.`, range?.[0]);
      if (anchors.has(source)) return;
      throw refuse(
        `The alias *${source} has no anchor before it. For "every other boundary", write "*" with the quotes.`,
        range?.[0],
      );
    },
    Node(_, node) {
      if (node.anchor) anchors.add(node.anchor);
      if (node.tag === '!') throw refuse(`YAML drops a leading "!". ${QUOTE_FORMULA}`, node.range?.[0]);
      if (!isMap(node)) return;
      const seen = new Map<unknown, number | undefined>();
      for (const { key } of node.items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) {
          const { line } = position(seen.get(key.value));
          throw refuse(`The key "${key.value}" is given twice, first on line ${line}. Keep one.`, key.range?.[0]);
        }
        seen.set(key.value, key.range?.[0]);
      }
    },
  });
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES + 1 });
  } catch (error) {
    const { message } = error as Error;
    throw refuse(
      /alias count/.test(message) ? `The aliases expand past the limit of ${MAX_ALIASES} copies.` : `${message}.`,
    );
  }
}

/** The line and column of a key, or of the nearest key above it that the text has. */
export function positionOf(text: string, key: KeyPath): Place {
  const { document, position } = parse(text);
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const step of key) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === `${step}`)
      : undefined;
    const item = isSeq(node) ? node.items[Number(step)] : undefined;
    const marker = pair?.key ?? item;
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
    node = pair ? pair.value : item;
  }
  return position(offset);
}
