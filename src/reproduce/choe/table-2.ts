// Table 2: a polynomial step on [0, 1].
import { box, dirichlet, neumann, solve } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { reproduceTable, step } from './table.js';

// The slope of order 4 nears 5 only on fine elements, as the published one also shows.
const PUBLISHED = {
  slopeSizes: [0.025, 0.0125],
  slopes: { 3: 3.9908, 4: 4.6486, 5: 5.7218 },
  floors: { 0.2: 3.0431e-13, 0.1: 3.1186e-13 },
};

export default (context: Context): Promise<Outcome> =>
  reproduceTable(
    PUBLISHED,
    (size, element) =>
      solve({
        mesh: box({ min: [0], max: [1], cells: Math.round(1 / size) }),
        element,
        exact: step('x'),
        boundaries: { xmin: dirichlet(0), xmax: neumann(0) },
      }),
    context,
  );
