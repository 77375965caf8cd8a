import { readdirSync, readFileSync } from 'node:fs';
import { marked, type Token } from 'marked';

export const PAGES = ['README.md', 'meshes/README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md'),
);

const parsed = new Map<string, Token[]>();

/** The parts of a page that are of some types, in order and at any depth. */
export function partsOf(page: string, ...types: string[]) {
  if (!parsed.has(page)) {
    const all: Token[] = [];
    marked.walkTokens(marked.lexer(readFileSync(page, 'utf8')), (token) => void all.push(token));
    parsed.set(page, all);
  }
  return parsed.get(page)!.filter(({ type }) => types.includes(type));
}

/** The code blocks in some languages, with a title for each. Those of the API reference are declarations. */
export const snippets = (...languages: string[]) =>
  PAGES.filter((page) => page !== 'docs/api.md').flatMap((page) =>
    partsOf(page, 'code')
      .filter(({ lang }) => languages.includes(lang))
      .map(({ text }, k) => [`${page}, ${languages[0]} block ${k + 1}`, text]),
  );
