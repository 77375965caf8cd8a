import {
  Composer,
  CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type YAMLError,
} from 'yaml';
import { InputError, type KeyPath, type Place } from '../errors.js';
import { MAX_ALIASES, MAX_NESTING } from './limits.js';

const QUOTE_FORMULA = 'Put quotes around a formula that contains ":" or ",", or begins with "!".';

interface Parsed {
  readonly document: Document;
  position(offset: number | undefined): Place;
}

/** The steps of `parseDocument`, taken here so that a text past a limit is refused at that place, with the rest unread. */
function parse(text: string, file?: string): Parsed {
  const lineCounter = new LineCounter();
  lineCounter.addNewLine(0);
  const position = (offset?: number): Place => {
    if (offset === undefined) return {};
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  const parser = new Parser(lineCounter.addNewLine);
  const tokens: CST.Token[] = [];
  let [aliases, previous] = [0, ''];
  for (const lexeme of new Lexer().lex(text)) {
    const refuse = (reason: string): InputError => new InputError(reason, { file, ...position(parser.offset) });
    if (lexeme[0] === '*' && previous !== CST.SCALAR && ++aliases > MAX_ALIASES)
      throw refuse(`The case passes the limit of ${MAX_ALIASES} aliases.`);
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw refuse(`The case is nested more than ${MAX_NESTING} levels deep.`);
    tokens.push(...parser.next(lexeme));
    previous = lexeme;
  }
  tokens.push(...parser.end());
  // The parser's own search for repeated keys takes quadratic time.
  const composer = new Composer({ stringKeys: true, uniqueKeys: false, merge: true });
  const [document, second] = composer.compose(tokens, true, text.length);
  if (second) {
    const reason = 'A file holds one case. Remove this "---" and what follows it.';
    throw new InputError(reason, { file, ...position(second.range[0]) });
  }
  return { document, position };
}

/** The parser's complaint, or better words for the mistakes that people make most. */
function explain({ code, message }: YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'YAML does not allow tabs for indentation. Use spaces.';
  if (/^\s*```/.test(line)) return 'This line is the fence of a Markdown block. Remove it, and the one that closes it.';
  if (/(^|\s)\/[/*]/.test(line)) return 'A comment starts with "#".';
  if (code === 'BAD_DQ_ESCAPE') return 'A backslash between double quotes starts an escape. In a path, write "/".';
  if (/(^|[\s{,])\*\s*:/.test(line)) return 'A bare * starts a YAML alias. Write "*" with the quotes.';
  if (/:\s+\|.+\|/.test(line)) return 'In YAML, a leading | starts a block of text. Write abs(a) for a magnitude.';
  const cause = `This is not valid YAML or JSON: ${message.replace(/\.$/, '')}.`;
  if (/[?!]/.test(line)) return `${cause} ${QUOTE_FORMULA}`;
  return `${cause} Check the indentation, brackets, commas and quotes here and on the line before.`;
}

/** The plain data of a YAML text. */
export function parseYaml(text: string, file: string): unknown {
  const { document, position } = parse(text, file);
  const refuse = (reason: string, offset?: number): InputError => new InputError(reason, { file, ...position(offset) });
  const lineAt = (offset: number): string => text.split('\n')[(position(offset).line ?? 1) - 1] ?? '';
  // An unknown tag is only a warning to the parser, which would read "!x" as empty text.
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) throw refuse(explain(fault, lineAt(fault.pos[0])), fault.pos[0]);

  const anchors = new Set<string>();
  visit(document, {
    Alias(_, { source, range }) {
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
