// Example 2: plates at ±1 V in a grounded box of 230 × 135 samples, which stands for free space. The text gives neither
// the plates nor a result. Ours are 20 apart and about 72 wide, a size at which conformal mapping gives the capacitance.
import { EPS0, lagrange, polyline, rectangle, solveElectrostatics } from 'lobatto';
import { between, matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';

const GAP = 20;

/** ∫₀^φ (1 − m sin²θ)^power dθ by Simpson's rule: Legendre's F for the power −½, and E for ½. */
function elliptic(power: number, m: number, phi = Math.PI / 2, n = 40_000): number {
  let sum = 0;
  for (let k = 0; k <= n; k++)
    sum += (k % n === 0 ? 1 : 2 + 2 * (k % 2)) * (1 - m * Math.sin((k * phi) / n) ** 2) ** power;
  return (sum * phi) / (3 * n);
}

/** Two strips in the open plane have C = ε₀K/K′ if their width is 2KZ/π gaps, with Z the peak of Jacobi's zeta function. */
function strips(m: number): { width: number; capacitance: number } {
  const [k, e] = [elliptic(-0.5, m), elliptic(0.5, m)];
  const peak = Math.asin(Math.sqrt((k - e) / (m * k)));
  const width = ((2 * GAP) / Math.PI) * (k * elliptic(0.5, m, peak) - e * elliptic(-0.5, m, peak));
  return { width, capacitance: (EPS0 * k) / elliptic(-0.5, 1 - m) };
}

export default async function (): Promise<Outcome> {
  const { width, capacitance } = strips(1 - 3e-6);
  const [top, bottom] = [1, -1].map((sign) => ({
    shape: polyline({ points: [-1, 1].map((end) => [(end * width) / 2, (sign * GAP) / 2]) }),
    voltage: sign,
  }));
  const common = { mesh: { size: 20 }, element: lagrange(6) };
  const inBox = {
    ...common,
    domain: rectangle({ min: [-114.5, -67], max: [114.5, 67], name: 'box' }),
    conductors: { top, bottom, box: { voltage: 0 } },
  };
  const boxed = await solveElectrostatics(inBox);
  const panels = await solveElectrostatics({ ...inBox, method: 'boundary-element' });
  const free = await solveElectrostatics({ ...common, conductors: { top, bottom } });
  const [inside, check, open] = [boxed, panels, free].map(({ conductors }) => conductors.top.charge / 2);
  return {
    claims: [
      matches(
        'Field midway between the plates, against 2 V over the gap',
        2 / GAP,
        -(boxed.field([0, 0])?.[1] ?? NaN),
        1e-4,
        6,
      ),
      matches('Capacitance in open space, against conformal mapping', capacitance, open, 1e-6, 8),
      matches('Capacitance in the box, against boundary elements', check, inside, 1e-6, 8),
      between('The box raises the capacitance by, in %', 'approximates free space', 100 * (inside / open - 1), 0, 10),
    ],
    pictures: picturesOf(boxed),
  };
}
