import type { Bands } from './bands.js';
import { hex } from './colours.js';
import { indexedPng } from './png.js';
import type { Raster } from './raster.js';
import { type Attributes, pathData, type Polyline, tag } from '../chart/svg.js';

/** Past this many characters of contours, or this many crossings of pixel rows, a bitmap is far smaller. */
const MOST_CHARACTERS = 250_000;
const MOST_CROSSINGS = 80_000;

/**
 * Marching squares: the closed curves around the nodes whose `ranks` are at least `rank`, which must not be on the rim.
 * Each curve is the grid edges that it cuts, as the node inside and then the node outside.
 */
export function traceLoops(ranks: Uint8Array, columns: number, rank: number): number[][] {
  const steps = [1, columns, -1, -columns];
  const traced = new Uint8Array(ranks.length);
  const loops: number[][] = [];
  for (let start = 0; start < ranks.length; start++) {
    if (ranks[start] < rank || ranks[start + 1] >= rank || traced[start]) continue;
    const loop: number[] = [];
    let node = start;
    let out = 0;
    do {
      if (out === 0) traced[node] = 1;
      loop.push(node, node + steps[out]);
      const ahead = node + steps[(out + 1) % 4];
      if (ranks[ahead + steps[out]] >= rank) {
        node = ahead + steps[out];
        out = (out + 3) % 4;
      } else if (ranks[ahead] >= rank) node = ahead;
      else out = (out + 1) % 4;
    } while (node !== start || out !== 0);
    loops.push(loop);
  }
  return loops;
}

/** A rank for each node, and 0 on the rim. */
export function rankNodes({ values, columns, rows }: Raster, rankOf: (value: number) => number): Uint8Array {
  const ranks = new Uint8Array(values.length);
  for (let row = 1; row < rows - 1; row++) {
    for (let node = row * columns + 1; node < (row + 1) * columns - 1; node++) ranks[node] = rankOf(values[node]);
  }
  return ranks;
}

function contour(raster: Raster, loop: readonly number[], level: number): Polyline {
  const line: Polyline = [];
  for (let at = 0; at < loop.length; at += 2) {
    const [inside, outside] = [loop[at], loop[at + 1]];
    const t = Math.max(
      0,
      Math.min(1, (raster.values[inside] - level) / (raster.values[inside] - raster.values[outside]) || 0),
    );
    line.push(
      raster.x(inside) + t * (raster.x(outside) - raster.x(inside)),
      raster.y(inside) + t * (raster.y(outside) - raster.y(inside)),
    );
  }
  return line;
}

/** The curves on which a raster has a value. They keep the higher values on their right, and close along its rim. */
export function levelCurves(raster: Raster, level: number): Polyline[] {
  const ranks = rankNodes(raster, (value) => Number(value >= level));
  return traceLoops(ranks, raster.columns, 1).map((loop) => contour(raster, loop, level));
}

/**
 * The bands of a raster, to be clipped. The region above each level is painted over the one before, so no seams show.
 * A field that changes band at almost every pixel, as round-off does, becomes an embedded bitmap.
 */
export async function filledContours(raster: Raster, { levels, colours }: Bands, edges?: Attributes): Promise<string> {
  const { columns, rows } = raster;
  let band = 0;
  const ranks = rankNodes(raster, (value) => {
    while (band > 0 && value < levels[band - 1]) band--;
    while (band < levels.length && value >= levels[band]) band++;
    return band;
  });
  const whole = { x: -1.5, y: -1.5, width: columns, height: rows };
  let crossings = 0;
  for (let node = 1; node < ranks.length; node++) crossings += Math.abs(ranks[node] - ranks[node - 1]);
  if (crossings <= MOST_CROSSINGS) {
    const regions = levels.map((level, k) => {
      const lines = traceLoops(ranks, columns, k + 1).map((loop) => contour(raster, loop, level));
      if (lines.length === 0) return '';
      return tag('path', { 'data-level': `${level}`, fill: hex(colours[k + 1]), d: pathData(lines, true), ...edges });
    });
    const markup = tag('g', { 'fill-rule': 'evenodd' }, tag('rect', { ...whole, fill: hex(colours[0]) }), ...regions);
    if (markup.length <= MOST_CHARACTERS) return markup;
  }
  return tag('image', { ...whole, href: await indexedPng(ranks, columns, colours) });
}
