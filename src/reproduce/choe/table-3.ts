// Table 3: a sine on the annulus 1 ≤ r ≤ 2, with σ = r. The source follows from the exact solution, not from (92).
import { annulus, dirichlet, neumann, solve } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { reproduceTable } from './table.js';

const PUBLISHED = { slopes: { 5: 5.9406, 6: 6.9402 }, floors: { 0.2: 1.9385e-12, 0.1: 3.4611e-13 } };

export default (context: Context): Promise<Outcome> =>
  reproduceTable(
    PUBLISHED,
    (size, element) =>
      solve({
        mesh: annulus({ inner: 1, outer: 2, cells: Math.round(1 / size), modes: 12 }),
        element,
        diffusion: 'r',
        exact: 'sin(2*pi*(r - 1) - pi)*cos(theta)',
        boundaries: { inner: dirichlet('exact'), outer: neumann('exact') },
      }),
    context,
  );
