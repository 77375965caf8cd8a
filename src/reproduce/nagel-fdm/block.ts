// Example 3: a block with εᵣ = 4 and sides in the ratio 1.57, centred between plates at ±1 V, with insulating sides.
// The text gives no sizes. Ours are a block of 47 × 30 in a box of 150 × 100.
import { box, lagrange, rectangle, solveElectrostatics } from 'lobatto';
import { atMost, between, matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';

const EMPTY_FIELD = 2 / 100;

export default async function (): Promise<Outcome> {
  const materials = { block: { shape: rectangle({ min: [51.5, 35], max: [98.5, 65] }), permittivity: 4 } };
  const plate = (from: number, voltage: number): { shape: ReturnType<typeof rectangle>; voltage: number } => ({
    shape: rectangle({ min: [-10, from], max: [160, from + 10] }),
    voltage,
  });
  const problem = {
    mesh: { size: 20 },
    element: lagrange(6),
    domain: rectangle({ min: [0, -2], max: [150, 102] }),
    conductors: { top: plate(100, 1), bottom: plate(-10, -1) },
    materials,
  };
  const solution = await solveElectrostatics(problem);
  const panels = await solveElectrostatics({ ...problem, method: 'boundary-element' });
  const grid = await solveElectrostatics({
    method: 'finite-difference',
    mesh: box({ min: [0, 0], max: [150, 100], cells: [300, 100] }),
    conductors: { ymax: { voltage: 1 }, ymin: { voltage: -1 } },
    materials,
  });
  const shifts = Array.from({ length: 99 }, (_, k) =>
    Math.abs((solution.value([75, k + 1]) ?? NaN) - EMPTY_FIELD * (k - 49)),
  );
  const { charge } = solution.conductors.top;
  return {
    claims: [
      between(
        'Field in the block, over that without it',
        'dramatically reduced',
        -(solution.field([75, 50])?.[1] ?? NaN) / EMPTY_FIELD,
        0.25,
        0.5,
      ),
      atMost('Largest change of the potential, over 2 V', 'relatively unperturbed', Math.max(...shifts) / 2, 0.15),
      matches('Charge on a plate, against boundary elements', panels.conductors.top.charge, charge, 1e-7, 8),
      matches('The same against finite differences, the paper’s method', grid.conductors.ymax.charge, charge, 1e-3, 5),
    ],
    pictures: picturesOf(solution),
  };
}
