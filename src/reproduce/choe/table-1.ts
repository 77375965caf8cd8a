// Table 1: u″ = sin πx on [−1, 1], with u(−1) = 0 and u′(1) = 0.
import { box, dirichlet, neumann, solve } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { reproduceTable } from './table.js';

const PUBLISHED = {
  slopes: { 3: 4.0024, 4: 4.9877, 5: 5.9775 },
  floors: { 0.2: 8.3267e-16, 0.1: 6.6613e-16 },
  ourFloor: {
    bound: 2e-14,
    reason:
      'Both floors are round-off, on a solution of size 0.64. The published one is 6 to 8 units in its last place; ours is several times higher.',
  },
};

export default (context: Context): Promise<Outcome> =>
  reproduceTable(
    PUBLISHED,
    (size, element) =>
      solve({
        mesh: box({ min: [-1], max: [1], cells: Math.round(2 / size) }),
        element,
        exact: '-sin(pi*x)/pi^2 - (x + 1)/pi',
        boundaries: { xmin: dirichlet(0), xmax: neumann(0) },
      }),
    context,
  );
