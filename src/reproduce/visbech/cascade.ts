// Figure 12: the Robin solution is u = Σ (−t)ᵐ wₘ, for t = ε near the Dirichlet limit and t = 1/ε near the Neumann
// limit. Each wₘ takes the flux or the trace of the one before as its data, so one factorisation gives them all.
import {
  dirichlet,
  type Enforcement,
  lagrange,
  neumann,
  prepare,
  type Problem,
  robin,
  type Solution,
  solve,
} from 'lobatto';
import { gauss } from 'lobatto/reference';
import type { Figure, Table } from 'lobatto/study';
import { between } from '../claims.js';
import type { Claim, Context, Outcome } from '../experiment.js';
import { alignedDisk, exactIn, RADIUS, ROBIN_FORMS, variant } from './setting.js';

/** A slope is taken where t is small, but the last remainder is still well above round-off. */
const LIMITS = {
  Dirichlet: {
    full: (t: number) => robin({ epsilon: t, value: 'exact' }),
    slopeBetween: [1e-3, 1e-4],
    first: dirichlet('exact'),
    next: (w: Solution) => dirichlet(w.flux),
  },
  Neumann: {
    full: (t: number) => robin({ epsilon: 1 / t, flux: 'exact' }),
    slopeBetween: [1e-2, 1e-3],
    first: neumann('exact'),
    next: (w: Solution) => neumann(w.trace),
  },
};
const REMAINDERS = ['u − u₀', 'u − u₀ − t u₁', 'u − u₀ − t u₁ − t² u₂'];

const FINER =
  "On the paper's mesh, h = 1/8, the error of Aubin's boundary flux hides the third slope, as its Section 4.5.3 foresees. This case is run at h = 1/16.";

/** A quadrature on the disk: Gauss points in r, and equal steps in θ. */
const [RADII, STEPS] = [gauss(24), 96];
const RULE = Array.from(RADII.points).flatMap((point, k) => {
  const r = (RADIUS * (1 + point)) / 2;
  const weight = (Math.PI * RADIUS * r * RADII.weights[k]) / STEPS;
  const angles = Array.from({ length: STEPS }, (_, j) => (2 * Math.PI * j) / STEPS);
  return angles.map((theta) => ({ at: [0.5 + r * Math.cos(theta), 0.5 + r * Math.sin(theta)], weight }));
});
const sample = (u: Solution): Float64Array => u.evaluate(Float64Array.from(RULE.flatMap(({ at }) => at))).values;
const l1 = (values: Float64Array): number => values.reduce((sum, u, q) => sum + RULE[q].weight * Math.abs(u), 0);

/** For each t, the L¹ norms of the three remainders. */
async function remainders(problem: Problem, limit: keyof typeof LIMITS, small: number[]): Promise<number[][]> {
  const { full, first, next } = LIMITS[limit];
  const prepared = await prepare({ ...problem, boundaries: { '*': first } });
  const terms = [await prepared.solve()];
  for (const m of [1, 2]) terms.push(await prepared.solve({ source: 0, boundaries: { '*': next(terms[m - 1]) } }));
  const samples = terms.map(sample);
  const rows = [];
  for (const t of small) {
    let rest = sample(await solve({ ...problem, boundaries: { '*': full(t) } }));
    rows.push(samples.map((w, m) => l1((rest = rest.map((u, q) => u - (-t) ** m * w[q])))));
  }
  return rows;
}

export default async function (context: Context): Promise<Outcome> {
  const small = context.quick ? [1e-2, 1e-3, 1e-4] : [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
  const forms = Object.entries<Enforcement>(ROBIN_FORMS).slice(context.quick ? 1 : 0);
  const [claims, tables, figures]: [Claim[], Table[], Figure[]] = [[], [], []];
  for (const [form, enforce] of forms) {
    for (const limit of ['Dirichlet', 'Neumann'] as const) {
      const isFiner = form === 'Aubin' && limit === 'Dirichlet';
      const disk = {
        ...(await alignedDisk(context, 'SBM-i', isFiner ? 16 : 8)),
        element: lagrange(10),
        reaction: 1,
        exact: exactIn(1),
      };
      const rows = await remainders({ ...disk, enforce: variant('SBM-i', enforce) }, limit, small);
      const [title, name] = [`${form}, ${limit} limit`, `cascade-${form}-${limit}`.toLowerCase()];
      const [coarse, fine] = LIMITS[limit].slopeBetween.map((t) => rows[small.indexOf(t)]);
      claims.push(
        ...REMAINDERS.map((remainder, m) => ({
          ...between(`${title}: slope of ${remainder}`, `${m + 1}`, Math.log10(coarse[m] / fine[m]), m + 0.9, m + 1.1),
          differs: isFiner && m === 2 ? FINER : undefined,
        })),
      );
      const columns = ['t', ...REMAINDERS].map((name) => ({ name, format: 'scientific' }) as const);
      tables.push({ name, title, columns, rows: rows.map((row, k) => [small[k], ...row]) });
      figures.push({
        name,
        caption: `${title}: the remainders of the expansion in t, at order 10.`,
        chart: {
          title,
          x: { label: { tex: limit === 'Dirichlet' ? '$t$ = $ε$' : '$t$ = 1/$ε$' }, scale: 'log' },
          y: { label: { tex: '$L^1$ norm' }, scale: 'log' },
          hollow: 'other errors dominate',
          series: REMAINDERS.map((name, m) => ({
            name,
            slope: m + 1,
            points: small.map((x, k) => ({
              x,
              y: rows[k][m],
              hollow: k > 0 && rows[k - 1][m] < 0.5 * 10 ** (m + 1) * rows[k][m],
            })),
          })),
        },
      });
    }
  }
  return { claims, tables, figures };
}
