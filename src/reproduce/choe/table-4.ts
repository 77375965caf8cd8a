// Table 4: a polynomial step on the annulus 0.1 ≤ r ≤ 1.1. The source follows from the exact solution, not from (96).
import { annulus, dirichlet, neumann, solve } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { reproduceTable, step } from './table.js';

const PUBLISHED = { slopes: { 5: 5.7556, 6: 6.8332 }, floors: { 0.2: 9.0616e-13, 0.1: 9.4747e-13 } };

export default (context: Context): Promise<Outcome> =>
  reproduceTable(
    PUBLISHED,
    (size, element) =>
      solve({
        mesh: annulus({ inner: 0.1, outer: 1.1, cells: Math.round(1 / size), modes: 12 }),
        element,
        diffusion: 'exp(-(r - 1)^2)',
        exact: `(${step('r')})*cos(theta)`,
        boundaries: { inner: dirichlet('exact'), outer: neumann('exact') },
      }),
    context,
  );
