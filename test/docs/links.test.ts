import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import GithubSlugger from 'github-slugger';
import { expect, test } from 'vitest';
import { PAGES, partsOf } from './pages.js';

const plainText = ({ tokens, text }) => (tokens ? tokens.map(plainText).join('') : text);

function anchorsOf(page) {
  const slugger = new GithubSlugger();
  return partsOf(page, 'heading').map((heading) => slugger.slug(plainText(heading)));
}

function resolves(page, link) {
  const [path, anchor] = link.split('#').map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test.each(PAGES)('the links of %s resolve', (page) => {
  const inHtml = partsOf(page, 'html').flatMap(({ raw }) =>
    [...raw.matchAll(/(?:src|href)="(.*?)"/g)].map(([, to]) => to),
  );
  const links = [...partsOf(page, 'link', 'image').map(({ href }) => href), ...inHtml];
  expect(links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(page, link))).toEqual([]);
});
