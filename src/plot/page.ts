import { type Attributes, escapeText, FONT_SIZE, INK, label, tag, textWidth } from '../chart/svg.js';

/** A kind of line: its name in the legend, and how it is stroked. */
export interface LineStyle {
  readonly name: string;
  readonly stroke: Attributes;
}

/** Panels and colour bar, drawn from x = −`margin` to `width` and from y = 0 to `height`, with axes below that. */
export interface Figure {
  readonly markup: string;
  readonly margin: number;
  readonly width: number;
  readonly height: number;
  readonly legend: readonly LineStyle[];
  readonly notes: readonly string[];
}

const PADDING = 14;
const TITLE_SIZE = 15;
const LEAST_WIDTH = 420;
const LINE_HEIGHT = 20;

export const stroked = (d: string, { name, stroke }: LineStyle): string =>
  tag('path', { class: name.replaceAll(' ', '-'), d, fill: 'none', ...stroke });

/** A title as at most three lines, broken at spaces where it has them. */
function wrap(title: string, width: number): string[] {
  const lines = [''];
  for (const word of title.slice(0, 600).match(/\s*\S{1,24}/gu) ?? []) {
    if (textWidth(lines[lines.length - 1] + word, TITLE_SIZE) > width) lines.push(word.trimStart());
    else lines[lines.length - 1] += word;
  }
  return lines.length > 3 ? [lines[0], lines[1], `${lines[2]}…`] : lines.filter((line) => line !== '');
}

/** The legend in as many rows as it needs, then the notes. */
function captions({ legend, notes }: Figure, width: number, top: number): { markup: string; bottom: number } {
  const parts = [];
  let [x, y] = [0, legend.length > 0 ? top + LINE_HEIGHT : top];
  for (const { name, stroke } of legend) {
    const length = 28 + textWidth(name, 12);
    if (x > 0 && x + length > width) [x, y] = [0, y + LINE_HEIGHT];
    parts.push(tag('line', { x1: x, x2: x + 22, y1: y - 4, y2: y - 4, ...stroke }), label(x + 28, y, 'start', name));
    x += length + 14;
  }
  for (const note of notes)
    parts.push(label(0, (y += LINE_HEIGHT - 2), 'start', escapeText(note), { fill: '#595959' }));
  return { markup: tag('g', { class: 'legend', 'font-size': 12 }, ...parts), bottom: y };
}

/** The whole document. `description` names the picture for screen readers if it has no title. */
export function page(figure: Figure, title: string | undefined, description: string): string {
  const inner = Math.max(LEAST_WIDTH, figure.width);
  const lines = wrap(title ?? '', inner);
  const top = PADDING + 6 + LINE_HEIGHT * lines.length + (lines.length > 0 ? 4 : 0);
  const { markup, bottom } = captions(figure, inner, figure.height + 44);
  const left = Math.ceil(PADDING + figure.margin);
  const [width, height] = [left + inner + PADDING, top + bottom + PADDING].map(Math.ceil);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Helvetica, Arial, "Liberation Sans", sans-serif',
    'font-size': FONT_SIZE,
    fill: INK,
  };
  return `${tag(
    'svg',
    root,
    tag('title', {}, escapeText(title || description)),
    tag('rect', { width, height, fill: '#fff' }),
    ...lines.map((line, k) =>
      label(left, PADDING + 14 + LINE_HEIGHT * k, 'start', escapeText(line), { 'font-size': TITLE_SIZE }),
    ),
    tag('g', { transform: `translate(${left} ${top})` }, figure.markup, markup),
  )}\n`;
}
