// Small helpers for the page. Text enters it only as text nodes, never as markup.
import type { Download, TextTable } from '../protocol.js';

export const byId = <E extends HTMLElement = HTMLElement>(id: string): E => document.getElementById(id) as E;

export function element<K extends keyof HTMLElementTagNameMap>(
  name: K,
  properties: Partial<Omit<HTMLElementTagNameMap[K], 'innerHTML' | 'outerHTML'>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

export function placeAt({ style }: HTMLElement, [x, y]: readonly number[]): void {
  [style.left, style.top] = [`${x}px`, `${y}px`];
}

function tableOf({ title, header, rows, note }: TextTable): HTMLElement {
  const head = header
    ? [element('thead', {}, element('tr', {}, ...header.map((name) => element('th', { scope: 'col' }, name))))]
    : [];
  const body = rows.map(([first, ...rest]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...rest.map((cell) => element('td', {}, cell))),
  );
  const table = element('table', {}, element('caption', {}, title), ...head, element('tbody', {}, ...body));
  return element('div', { className: 'table' }, table, ...(note ? [element('p', {}, note)] : []));
}

export const showTables = (id: string, tables: readonly TextTable[]): void =>
  byId(id).replaceChildren(...tables.map(tableOf));

export const showList = (id: string, items: readonly string[]): void =>
  byId(id).replaceChildren(...items.map((item) => element('li', {}, item)));

let noticeTimer: number | undefined;

/** A message at the foot of the window. It stays until it is dismissed, unless it is `brief`. */
export function notify(text: string, brief = false): void {
  const notice = byId('notice');
  const [label, dismiss] = notice.children;
  const hide = (): void => void (notice.hidden = true);
  notice.hidden = false;
  label.textContent = text;
  (dismiss as HTMLElement).onclick = hide;
  clearTimeout(noticeTimer);
  if (brief) noticeTimer = window.setTimeout(hide, 4000);
}

export function save({ name, content }: Download): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The direction of an arrow key, with y upwards. */
export const ARROW_KEYS: Record<string, readonly number[] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
