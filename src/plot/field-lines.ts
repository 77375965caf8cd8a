// Field lines, traced on the page by the midpoint rule, with each step's direction as the guess for the next.
import { pathData, type Polyline, tag } from '../chart/svg.js';
import { valuesOf } from '../problem/field.js';
import { CLEARANCE, Clearing } from './clearing.js';
import { levelCurves } from './contours.js';
import { fluxSeeds } from './flux-seeds.js';
import type { LineStyle } from './page.js';
import type { PlanePanel } from './panel.js';
import { Quantity } from './quantity.js';
import { continueOutside, sampleRaster } from './raster.js';
import type { Staged } from './scene.js';

/** In pixels: a step, the gap between evenly spread lines, the gap at which one of them ends, and an arrow's room. */
const [STEP, SPACING, NEAREST, ARROW_ROOM] = [2, 26, 9, 40];
const [MOST_STEPS, MAGNETIC_LINES] = [1500, 24];
/** A field below this share of the strongest is noise. */
const FAINT = 1e-7;

/** The field's direction on the page at each of some points of it. It is NaN where there is no field. */
type Flow = (page: readonly number[]) => Float64Array;

interface Lines {
  readonly lines: Polyline[];
  /** For the legend. */
  readonly name: string;
}

/** Along E, or along D if that may turn away from it. In a slice it is the part in the plane. */
function fieldOf(solution: Staged, isTurned: boolean, panel: PlanePanel, page: readonly number[]): Float64Array {
  const points = panel.toSpace(page);
  if (isTurned) {
    const [x, y] = [0, 1].map((axis) =>
      valuesOf(solution.flux, { dimension: 2, points, normals: points.map((_, at) => -Number(at % 2 === axis)) }),
    );
    return points.map((_, at) => (at % 2 ? y : x)[at >> 1]);
  }
  const { gradients } = solution.evaluate(points);
  return Float64Array.from(page, (_, at) => -gradients[solution.dimension * (at >> 1) + panel.along[at % 2]]);
}

/** Follows the flow from all seeds at once, forwards if `sign` is 1, for as long as it may go on. */
function follow(
  flow: Flow,
  seeds: readonly number[],
  sign: number,
  isOpen: (x: number, y: number) => boolean,
): Polyline[] {
  const lines = seeds.flatMap((x, at) => (at % 2 ? [] : [[x, seeds[at + 1]]]));
  let active = lines;
  for (let step = 0; step < MOST_STEPS && active.length > 0; step++) {
    const ends = active.flatMap((line) => line.slice(-2));
    const last =
      step === 0
        ? flow(ends).map((part) => sign * STEP * part)
        : active.flatMap((line) => [0, 1].map((i) => line[line.length - 2 + i] - line[line.length - 4 + i]));
    const middle = flow(ends.map((x, at) => x + last[at] / 2));
    active = active.filter((line, k) => {
      const [dx, dy] = [sign * STEP * middle[2 * k], sign * STEP * middle[2 * k + 1]];
      const [x, y] = [ends[2 * k], ends[2 * k + 1]];
      if (!(dx * last[2 * k] + dy * last[2 * k + 1] > 0)) return false;
      line.push(x + dx, y + dy);
      return step === 0 || isOpen(x + dx, y + dy);
    });
  }
  return lines;
}

const reversed = (line: Polyline): Polyline => line.map((_, at) => line[line.length - 2 - at + 2 * (at % 2)]);

/** A line made longer at the ends where it has left the clearing, so that it reaches what it stopped short of. */
function extended(line: Polyline, clearing: Clearing, atStart: boolean): Polyline {
  const beyond = ([x, y, backX, backY]: number[]): number[] => [
    x + (x - backX) * ((1.3 * CLEARANCE) / STEP),
    y + (y - backY) * ((1.3 * CLEARANCE) / STEP),
  ];
  const [last, before] = [line.slice(-2), line.slice(-4, -2)];
  const end = clearing.has(last[0], last[1]) ? [] : beyond([...last, ...before]);
  return [...(atStart || !clearing.has(line[0], line[1]) ? beyond(line.slice(0, 4)) : []), ...line, ...end];
}

/** Jobard and Lefer's even spacing: each line starts away from the others, and ends when it comes near one. */
function evenLines(flow: Flow, panel: PlanePanel, clearing: Clearing, candidates: readonly number[][]): Polyline[] {
  const [forStart, forLine] = [new Clearing(panel), new Clearing(panel)];
  const lines: Polyline[] = [];
  for (const seed of candidates) {
    if (!forStart.has(seed[0], seed[1])) continue;
    const isOpen = (x: number, y: number): boolean => clearing.has(x, y) && forLine.has(x, y);
    const [ahead] = follow(flow, seed, 1, isOpen);
    const line = [...reversed(follow(flow, seed, -1, isOpen)[0]), ...ahead.slice(2)];
    if ((line.length / 2) * STEP < SPACING) {
      forStart.avoid(seed, NEAREST);
      continue;
    }
    lines.push(extended(line, clearing, false));
    forStart.avoid(line, SPACING);
    forLine.avoid(line, NEAREST);
  }
  return lines;
}

/** A head in the middle of each line that has room for one. */
function arrows(lines: readonly Polyline[], panel: PlanePanel): Polyline[] {
  const [frame, free] = [new Clearing(panel), new Clearing(panel)];
  return lines.flatMap((line) => {
    const seen = [...line.keys()].filter((at) => at % 2 === 0 && frame.has(line[at], line[at + 1]));
    const at = seen[Math.floor(seen.length / 2)];
    const [x, y] = [line[at], line[at + 1]];
    if (seen.length * STEP < ARROW_ROOM || !free.has(x, y)) return [];
    free.avoid([x, y], NEAREST);
    const heading = Math.atan2(line[at + 5] - line[at - 3], line[at + 4] - line[at - 4]);
    const [dx, dy] = [Math.cos(heading), Math.sin(heading)];
    return [
      [
        x + 4 * dx,
        y + 4 * dy,
        x - 3 * dx + 2.6 * dy,
        y - 3 * dy - 2.6 * dx,
        x - 3 * dx - 2.6 * dy,
        y - 3 * dy + 2.6 * dx,
      ],
    ];
  });
}

/** The lines of B are those on which A is constant. */
function magneticLines(solution: Staged, panel: PlanePanel): Lines {
  const potential = new Quantity(solution, false);
  const raster = sampleRaster(potential, panel, []);
  continueOutside(raster);
  const { min, max, flat } = potential;
  const levels = Array.from(
    { length: flat ? 0 : MAGNETIC_LINES },
    (_, k) => min + ((k + 0.5) * (max - min)) / MAGNETIC_LINES,
  );
  const loops = levels.flatMap((level) => levelCurves(raster, level));
  return { lines: loops.map((loop) => reversed([...loop, loop[0], loop[1]])), name: 'field lines, at equal flux' };
}

/** Lines of equal flux where flux is conserved. With charge in between, with loss, and in a slice, they are evenly spread. */
function electricLines(solution: Staged, panel: PlanePanel, clearing: Clearing): Lines {
  const { materials, chargeDensity } = solution.model;
  const densities = [chargeDensity, ...materials.flatMap((m) => [m.chargeDensity, m.surfaceCharge])];
  const isSlice = solution.dimension === 3;
  const isConserved = !isSlice && !solution.imaginary && densities.every(({ constant }) => constant === 0);
  const isTurned = isConserved && materials.some(({ permittivity, energy }) => permittivity.length > 1 || energy);
  const lattice = clearing.lattice(panel, isConserved ? 24 : 8);
  const sampled = fieldOf(solution, isTurned, panel, lattice);
  const candidates = lattice.flatMap((x, at) =>
    at % 2 ? [] : [[x, lattice[at + 1], Math.hypot(sampled[at], sampled[at + 1]) || 0]],
  );
  candidates.sort((a, b) => b[2] - a[2]);
  const faint = FAINT * (candidates[0]?.[2] ?? 0);
  const scales = [panel.width / (panel.across.max - panel.across.min), -panel.height / (panel.up.max - panel.up.min)];
  const flow: Flow = (page) => {
    const field = fieldOf(solution, isTurned, panel, page);
    return field.map((part, at) => {
      const [x, y] = field.subarray(at - (at % 2));
      return Math.hypot(x, y) > faint ? (part * scales[at % 2]) / Math.hypot(x * scales[0], y * scales[1]) : NaN;
    });
  };
  const lines = isConserved
    ? follow(flow, fluxSeeds(solution, panel, clearing.borders()), 1, (x, y) => clearing.has(x, y))
        .filter(({ length }) => length > 2)
        .map((line) => extended(line, clearing, true))
    : evenLines(
        flow,
        panel,
        clearing,
        candidates.map((candidate) => candidate.slice(0, 2)),
      );
  const name = isConserved
    ? `${isTurned ? 'lines of D' : 'field lines'}, at equal flux`
    : `field lines${isSlice ? ' within the slice' : ''}${solution.imaginary ? ' at t = 0' : ''}`;
  return { lines, name };
}

export function fieldLines(
  solution: Staged,
  panel: PlanePanel,
  clearing: Clearing,
): { markup: string; legend: LineStyle[] } {
  const { lines, name } = solution.conductors
    ? electricLines(solution, panel, clearing)
    : magneticLines(solution, panel);
  if (lines.length === 0) return { markup: '', legend: [] };
  const d = pathData(lines);
  const markup = tag(
    'g',
    { class: 'field-lines', fill: 'none', 'stroke-linejoin': 'round' },
    tag('path', { d, stroke: '#000', 'stroke-opacity': 0.22, 'stroke-width': 2 }),
    tag('path', { d, stroke: '#fff', 'stroke-width': 0.9 }),
    tag('path', {
      d: pathData(arrows(lines, panel), true),
      fill: '#fff',
      stroke: '#000',
      'stroke-opacity': 0.3,
      'stroke-width': 0.6,
    }),
  );
  return { markup, legend: [{ name, stroke: { stroke: '#8c8c8c', 'stroke-width': 1 } }] };
}
