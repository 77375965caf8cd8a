// Sweeps against the size of the grid, for a uniform source in a grounded square of n × n cells.
import { box, dirichlet, solve, type SolverReport } from 'lobatto';
import { agrees, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';

const KINDS = ['jacobi', 'gauss-seidel', 'sor'] as const;

async function relax(kind: (typeof KINDS)[number], cells: number): Promise<SolverReport> {
  const mesh = box({ min: [0, 0], max: [1, 1], cells });
  return (
    await solve({ method: 'finite-difference', mesh, source: 1, boundaries: { '*': dirichlet(0) }, solver: { kind } })
  ).solver;
}

export default async function ({ quick }: Context): Promise<Outcome> {
  const sizes = quick ? [16, 32] : [8, 16, 32, 64, 128];
  const reports = await Promise.all(KINDS.map((kind) => Promise.all(sizes.map((n) => relax(kind, n)))));
  const [jacobi, seidel, sor] = reports.map((list) => list.map(({ iterations }) => iterations));
  const growth = (counts: number[]): number => Math.log2(counts[counts.length - 1] / counts[counts.length - 2]);
  const omegas = reports[2].map(({ omega }) => omega ?? NaN);
  const series = [jacobi, seidel, sor].map((counts, k) => ({
    name: KINDS[k],
    points: sizes.map((x, i) => ({ x, y: counts[i] })),
  }));
  const histories = reports.map((list, k) => ({
    name: KINDS[k],
    points: (list[sizes.indexOf(32)].history ?? [])
      .map((y, i) => ({ x: i + 1, y }))
      .filter((_, i, all) => i % Math.ceil(all.length / 12) === 0),
  }));
  return {
    claims: [
      between(
        'Jacobi and Gauss-Seidel: sweeps grow as n to the power',
        '2, in theory',
        [jacobi, seidel].map(growth),
        1.8,
        2.05,
      ),
      between(
        'Jacobi over Gauss-Seidel',
        '2, in theory',
        jacobi.map((count, i) => count / seidel[i]),
        1.85,
        2.05,
      ),
      between('SOR: sweeps grow as n to the power', '1, in theory', growth(sor), 0.85, 1.05),
      agrees(
        'The optimal factor (7)',
        sizes.map((n) => 2 / (1 + Math.sin(Math.PI / n))),
        omegas,
        1e-3,
        4,
      ),
    ],
    tables: [
      {
        name: 'sweeps',
        title: 'Sweeps to the default tolerance',
        columns: [
          ...['n', ...KINDS].map((name) => ({ name, format: 'count' }) as const),
          { name: 'ω', format: 'rough' },
        ],
        rows: sizes.map((n, i) => [n, jacobi[i], seidel[i], sor[i], omegas[i]]),
      },
    ],
    figures: [
      {
        name: 'sweeps',
        caption: 'Sweeps against cells each way',
        chart: { x: { label: 'n', scale: 'log' }, y: { label: 'Sweeps', scale: 'log' }, series },
      },
      {
        name: 'history',
        caption: 'Residuals for n = 32',
        chart: { x: { label: 'Sweep' }, y: { label: 'Residual', scale: 'log' }, series: histories },
      },
    ],
  };
}
