/** Page coordinates x, y, x, y, …, with y downwards. */
export type Polyline = number[];

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export const INK = '#1a1a1a';
export const FONT_SIZE = 13;

/** Text as XML content or an attribute's value. Characters that XML forbids become U+FFFD. */
export const escapeText = (text: string): string =>
  text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** An element. Its attributes are escaped here; its content is markup already. */
export function tag(name: string, attributes: Attributes, ...content: string[]): string {
  const listed = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeText(value)}"`;
  });
  return `<${name}${listed.join('')}${content.length > 0 ? `>${content.join('')}</${name}>` : '/>'}`;
}

export const label = (x: number, y: number, anchor: string, markup: string, more: Attributes = {}): string =>
  tag('text', { x, y, 'text-anchor': anchor, ...more }, markup);

/**
 * The title of a vertical axis, with its baseline at x. It reads upwards, unless it is a single letter, and
 * shrinks if it is longer than `room`.
 */
export function sideLabel(x: number, y: number, markup: string, room = Infinity): string {
  const text = markup.replace(/<[^>]*>/g, '').replace(/&#\d+;/g, 'x');
  if (text.length === 1) return label(x - 4, y + 4, 'middle', markup);
  const share = room / textWidth(text);
  const shrink = share < 1 ? ` scale(${share.toFixed(3)})` : '';
  return label(0, 0, 'middle', markup, {
    transform: `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(-90)${shrink}`,
  });
}

export const italic = (markup: string): string => tag('tspan', { 'font-style': 'italic' }, markup);

/** A superscript or subscript, and the text that follows it on the baseline. */
export const script = (place: 'super' | 'sub', markup: string, after: string): string =>
  tag('tspan', { dy: place === 'super' ? -5 : 3, 'font-size': 10 }, markup) +
  tag('tspan', { dy: place === 'super' ? 5 : -3 }, after);

/** A generous guess at the width of plain text, since no font is at hand to measure it. */
export const textWidth = (text: string, size = FONT_SIZE): number =>
  [...text].reduce(
    (sum, character) => sum + size * (character >= '\u2e80' ? 1 : /[A-Zmw−]/.test(character) ? 0.8 : 0.57),
    0,
  );

/** A name that depends on the content, so that pictures placed in one web page do not share ids. */
export function idFor(content: string): string {
  let hash = 0;
  for (let at = 0; at < content.length; at++) hash = (Math.imul(hash, 31) + content.charCodeAt(at)) | 0;
  return `p${(hash >>> 0).toString(36)}`;
}

/** The fewest points of a line that keep it within `tolerance`, by Douglas and Peucker's bisection. */
function simplify(line: Polyline, tolerance: number): Polyline {
  const kept = [line[0], line[1]];
  const ends = [line.length - 2];
  for (let from = 0; ends.length > 0;) {
    const to = ends[ends.length - 1];
    const dx = line[to] - line[from];
    const dy = line[to + 1] - line[from + 1];
    let farthest = -1;
    for (let at = from + 2, most = tolerance ** 2; at < to; at += 2) {
      const x = line[at] - line[from];
      const y = line[at + 1] - line[from + 1];
      const t = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      const square = (x - t * dx) ** 2 + (y - t * dy) ** 2;
      if (square <= most) continue;
      most = square;
      farthest = at;
    }
    if (farthest >= 0) ends.push(farthest);
    else kept.push(line[(from = ends.pop() as number)], line[from + 1]);
  }
  return kept;
}

/** Path data to a twentieth of a pixel. Steps are taken between rounded points, so rounding does not build up. */
export function pathData(lines: readonly Polyline[], closed = false): string {
  const paths = lines.map((line) => {
    const points = simplify(line, 0.05).map((coordinate) => Math.round(100 * coordinate));
    const steps = points.slice(2).map((coordinate, at) => (coordinate - points[at]) / 100);
    return `M${points[0] / 100} ${points[1] / 100}l${steps.join(' ').replaceAll(' -', '-')}${closed ? 'z' : ''}`;
  });
  return paths.join('');
}
