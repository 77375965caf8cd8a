import { box, circle, dirichlet, lagrange, solve } from 'lobatto';

/** The value at the centre of a disk of radius 0.375, which is the radius squared. */
export async function centreValue(cells) {
  const solution = await solve({
    mesh: box({ min: [0, 0], max: [1, 1], cells, shape: 'triangle' }),
    domain: circle({ center: [0.5, 0.5], radius: 0.375, name: 'rim' }),
    element: lagrange(4),
    source: 4,
    boundaries: { rim: dirichlet(0) },
  });
  return solution.value([0.5, 0.5]).toFixed(8);
}
