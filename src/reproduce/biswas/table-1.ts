// Table I: three charges in an open pipe, the unit cube, on the 81³ grid.
import { atMost, between } from '../claims.js';
import type { Claim, Context, Outcome } from '../experiment.js';
import { bestDepth, byDifferences, byWaveguide, CASES, exactPotential, percentErrors } from './pipe.js';

/** The published errors are in percent for each case: over the full domain, and over the interior. */
// prettier-ignore
const METHODS = [
  { name: 'Method-1', kind: 'harmonic-matching', depths: [0.35, 0.4, 0.45, 0.5, 0.55], published: [[1.26, 0.54], [2.01, 0.62], [1.5, 0.58]] },
  { name: 'BPM', kind: 'boundary-potential', depths: [], published: [[17.41, 7.71], [21.11, 9.06], [18.85, 8.18]] },
  { name: 'ABC2', kind: 'abc2', depths: [0.9, 1, 2, 10], published: [[21.31, 15.64], [1.68, 1.12], [10.58, 7.89]] },
] as const;

/** For each case: cells each way, the order, and the grading towards the walls. */
// prettier-ignore
const ELEMENTS = [[3, 8, 1], [5, 8, 1], [4, 8, 1.5]];

const ORIGINS = 'The paper gives neither its origins nor the places of its 25 points, and the error depends on both.';

export default async function ({ quick }: Context): Promise<Outcome> {
  const [cells, coarse, modes] = quick ? [20, 20, 120] : [80, 40, 400];
  const rows: (string | number | null)[][] = [];
  const found = METHODS.map((): number[] => []);
  const spectral: number[] = [];
  for (const [c, pipe] of CASES.slice(0, quick ? 1 : 3).entries()) {
    const [exact, coarseExact] = [cells, coarse].map((n) => exactPotential(pipe, n, modes));
    for (const [m, { name, kind, depths, published }] of METHODS.entries()) {
      const depth = depths.length > 0 ? await bestDepth(pipe, kind, depths, coarseExact) : undefined;
      const [full, interior] = percentErrors(
        await byDifferences(pipe, cells, kind, depth),
        pipe,
        exact,
        Math.round(0.075 * cells),
      );
      found[m].push(full);
      rows.push([c + 1, name, depth ?? null, full, published[c][0], interior, published[c][1]]);
    }
    const [count, order, grading] = quick ? [2, 8, 1] : ELEMENTS[c];
    const [full, interior] = percentErrors(
      await byWaveguide(pipe, count, order, grading),
      pipe,
      coarseExact,
      Math.round(0.075 * coarse),
    );
    spectral.push(full / 100);
    rows.push([c + 1, `waveguide, ${count}³ cells of order ${order}`, null, full, null, interior, null]);
  }
  const ratios = (m: number, low: number, high: number): Claim =>
    between(
      `${METHODS[m].name}: our error over the published one`,
      '1',
      found[m].map((error, c) => error / METHODS[m].published[c][0]),
      low,
      high,
    );
  return {
    claims: [
      { ...atMost('Method-1, case 1, in %', '1.26', found[0][0], 2), differs: ORIGINS },
      { ...ratios(0, 0.3, 2.5), differs: ORIGINS },
      {
        ...ratios(1, 0.4, 0.7),
        differs:
          'Ours is the fixed point of the same iteration, with wall charges from the stencil. Why it errs half as much is not known.',
      },
      {
        ...ratios(2, 1, 2.5),
        differs: 'Ours is the whole of ABC2. The printed (20) drops terms, and the origins are not given.',
      },
      atMost('Waveguide condition with spectral elements: mean relative error', 'not in the paper', spectral, 1e-6),
    ],
    tables: [
      {
        name: 'errors',
        title: `Mean relative error in %, on ${cells + 1}³ nodes; for the waveguide, on ${coarse + 1}³. Each origin is on the pipe's axis, at a depth behind its end.`,
        columns: [
          { name: 'case', format: 'count' },
          { name: 'method', format: 'text' },
          { name: 'depth', format: 'general' },
          ...['full', 'interior'].flatMap((of) => [
            { name: of, format: 'rough' } as const,
            { name: 'published', of, format: 'general' } as const,
          ]),
        ],
        rows,
      },
    ],
  };
}
