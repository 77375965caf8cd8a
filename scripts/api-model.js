// Reads the public API from the compiled declarations.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
const program = ts.createProgram(
  entries.map(([, { types }]) => types),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** Whether a symbol is declared at the top of one of our own modules. */
function isOurs({ declarations: [node] = [] }) {
  const file = node && statementOf(node).parent;
  if (!file || !ts.isSourceFile(file)) return false;
  return !program.isSourceFileDefaultLibrary(file) && !program.isSourceFileFromExternalLibrary(file);
}

const isHidden = (node) =>
  (ts.isClassElement(node) || ts.isTypeElement(node)) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private ||
    node.name?.text === '#private' ||
    ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal'));

/** The words that `keyof typeof X` or `(typeof X)[number]` stands for, if the node is such a type. */
function literalsOf(node) {
  if (!ts.isTypeNode(node) || !/^(keyof typeof \w+|\(typeof \w+\)\[number\])$/.test(node.getText())) return undefined;
  const type = checker.getTypeFromTypeNode(node);
  if (!type.isUnion() || !type.types.every((each) => each.isStringLiteral())) return undefined;
  return type.types
    .map(({ value }) => `'${value}'`)
    .sort()
    .join(' | ');
}

/** The text of a node without hidden members and paths of modules. The symbols of ours that it names go into `uses`. */
function textOf(node, uses) {
  const literals = literalsOf(node);
  if (literals) return ts.isUnionTypeNode(node.parent) || ts.isArrayTypeNode(node.parent) ? `(${literals})` : literals;
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && isOurs(resolved(symbol))) uses.add(resolved(symbol));
  const source = node.getSourceFile().text;
  let [text, at] = ['', node.getStart()];
  ts.forEachChild(node, (child) => {
    text += isHidden(child) ? source.slice(at, child.pos) : source.slice(at, child.getStart()) + textOf(child, uses);
    at = child.end;
  });
  return (text + source.slice(at, node.end)).replace(/import\(["'].*?["']\)\./g, '');
}

function signatureOf(name, { typeParameters, parameters, type }, uses) {
  const list = (nodes) => nodes.map((node) => textOf(node, uses)).join(', ');
  const text = `${name}${typeParameters ? `<${list(typeParameters)}>` : ''}(${list(parameters)}): ${textOf(type, uses)}`;
  return text
    .replace(/\/\*\*.*?\*\//gs, '')
    .replace(/;\s*\}/g, ' }')
    .replace(/\s+/g, ' ')
    .replaceAll('"', "'");
}

/** A function has `signatures`, however it was declared. Anything else has `code`. */
function describe(symbol, name = symbol.name) {
  const uses = new Set();
  const isValue = symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable);
  const calls = isValue ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
  const signatures = calls.map(({ declaration }) => signatureOf(name, declaration, uses));
  const declared = (node) => textOf(statementOf(node), uses).replace(/^(export )?(declare (?!class))?/, '');
  const code = calls.length > 0 ? undefined : symbol.declarations.map(declared).join('\n');
  const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
  return { symbol, name, comment, signatures, code, uses };
}

const byName = new Intl.Collator('en').compare;
const inOrder = (items) => items.sort((a, b) => byName(a.name, b.name));

/** The exports of each subpath. */
export const subpaths = entries.map(([path, { types }]) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
  const items = exported.map((symbol) => describe(resolved(symbol), symbol.name));
  return { name: manifest.name + path.slice(1), items: inOrder(items) };
});

const reached = new Map(subpaths.flatMap(({ items }) => items.map((item) => [item.symbol, item])));
const exportedCount = reached.size;
for (const { uses } of reached.values())
  for (const used of uses) if (!reached.has(used)) reached.set(used, describe(used));

/** What the exports are made of, but no subpath exports. A change in one of these can break a user all the same. */
export const unexported = inOrder([...reached.values()].slice(exportedCount));
