// Where field lines start, so that the same flux passes between each two neighbours.
import type { Polyline } from '../chart/svg.js';
import { valuesOf } from '../problem/field.js';
import type { Solution } from '../problem/solution.js';
import type { PlanePanel } from './panel.js';

const LINES = 36;

/** The flux of D into the clearing across each step of a closed border. */
function inflows(solution: Solution, panel: PlanePanel, border: Polyline): Float64Array {
  const corners = panel.toSpace(border);
  const ahead = (at: number): number => corners[(at + 2) % corners.length];
  const points = corners.map((x, at) => (x + ahead(at)) / 2);
  const normals = corners.map((_, at) => (at % 2 ? ahead(at - 1) - corners[at - 1] : corners[at + 1] - ahead(at + 1)));
  const around = (q: number): number => (solution.coordinates === 'axisymmetric' ? points[2 * q] : 1);
  return valuesOf(solution.flux, { dimension: 2, points, normals }).map((flux, q) => flux * around(q) || 0);
}

/** For a border that flux leaves all round: the step that its flux leans towards, which is on any axis of symmetry. */
function leaningStep(border: Polyline, flows: Float64Array): number {
  const mean = (axis: number, weight: (k: number) => number): number =>
    flows.reduce((sum, _, k) => sum + weight(k) * border[2 * k + axis], 0) /
    flows.reduce((sum, _, k) => sum + weight(k), 0);
  const middle = [0, 1].map((axis) => mean(axis, () => 1));
  const [x, y] = [0, 1].map((axis) => mean(axis, (k) => flows[k]) - middle[axis]);
  const [ux, uy] = Math.abs(x) > Math.abs(y) ? [Math.sign(x), 0] : [0, Math.sign(y) || 1];
  const alignments = flows.map((_, k) => {
    const [dx, dy] = [border[2 * k] - middle[0], border[2 * k + 1] - middle[1]];
    return (dx * ux + dy * uy) / Math.hypot(dx, dy);
  });
  return Math.max(0, alignments.indexOf(alignments.reduce((a, b) => Math.max(a, b))));
}

/** The stretches of a border over which flux comes in, as a first step and a number of steps. Small dips do not end one. */
function stretches(
  border: Polyline,
  flows: Float64Array,
  dip: number,
): { first: number; count: number; flux: number }[] {
  const n = flows.length;
  // Begin where the running sum has fallen farthest, over two rounds.
  let [sum, peak, deepest, start] = [0, 0, 0, 0];
  for (let k = 0; k < 2 * n; k++) {
    peak = Math.max(peak, (sum += flows[k % n]));
    if (peak - sum > deepest) [deepest, start] = [peak - sum, k + 1];
  }
  if (deepest <= dip) return [{ first: leaningStep(border, flows), count: n, flux: sum / 2 }];
  const found = [];
  let run = { first: start, count: 0, flux: 0 };
  sum = 0;
  for (let k = start; k < start + n; k++) {
    sum += flows[k % n];
    if (sum > run.flux) run = { first: run.first, count: k + 1 - run.first, flux: sum };
    if (sum > 0 && sum >= run.flux - dip) continue;
    found.push(run);
    [run, sum] = [{ first: k + 1, count: 0, flux: 0 }, 0];
  }
  return [...found, run];
}

/** Points of the page on the borders, wherever flux comes in. */
export function fluxSeeds(solution: Solution, panel: PlanePanel, borders: readonly Polyline[]): number[] {
  const flows = borders.map((border) => inflows(solution, panel, border));
  const totalOf = (dip: number): number =>
    borders
      .flatMap((border, b) => stretches(border, flows[b], dip))
      .reduce((sum, { flux }) => sum + Math.max(flux, 0), 0);
  const quantum = totalOf(totalOf(0) / LINES / 4) / LINES;
  if (!(quantum > 0)) return [];
  return borders.flatMap((border, b) =>
    stretches(border, flows[b], quantum / 4).flatMap(({ first, count, flux }) => {
      const n = flows[b].length;
      // All round a conductor, an even number keeps the picture symmetric.
      const lines = count === n && flux > 3 * quantum ? 2 * Math.round(flux / quantum / 2) : Math.round(flux / quantum);
      const seeds: number[] = [];
      for (let k = first, sum = 0, line = 0.5; k < first + count; sum += flows[b][k++ % n]) {
        for (; line < lines && sum + flows[b][k % n] >= (line * flux) / lines; line++) {
          const t = ((line * flux) / lines - sum) / flows[b][k % n];
          seeds.push(...[0, 1].map((i) => (1 - t) * border[2 * (k % n) + i] + t * border[2 * ((k + 1) % n) + i]));
        }
      }
      return seeds;
    }),
  );
}
