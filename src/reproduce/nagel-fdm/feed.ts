// Example 4: plates and feed wires of σ = 10 S/m at 1 MHz, driven with ±1 V at the wires' tips. The text gives no sizes.
// The paper drives one sample of each tip. A point has no finite resistance, so we drive the whole end of the wire.
import { type Complex, EPS0, lagrange, polyline, rectangle, type Shape, solveElectrostatics, union } from 'lobatto';
import { agrees, atMost, between, matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';

const [FREQUENCY, SIGMA, MM] = [1e6, 10, 1e-3];
/** Half the wire's width, and the height of its tip. */
const [WIRE, TIP] = [2 * MM, 40 * MM];

function metal(sign: number): Shape {
  const bar = (half: number, from: number, to: number): Shape =>
    rectangle({ min: [-half, Math.min(sign * from, sign * to)], max: [half, Math.max(sign * from, sign * to)] });
  return union([bar(30 * MM, 6 * MM, 10 * MM), bar(WIRE, 8 * MM, TIP)]);
}

const tip = (sign: number): Shape => polyline({ points: [-WIRE, WIRE].map((x) => [x, sign * TIP]) });
const sizeOf = (parts: readonly Complex[] | null): number =>
  Math.hypot(...(parts?.flatMap(({ re, im }) => [re, im]) ?? [NaN]));

export default async function (): Promise<Outcome> {
  const common = { mesh: { size: 15 * MM }, element: lagrange(4) };
  const driven = (shapeOf: typeof tip): Record<string, { shape: Shape; voltage: number }> => ({
    top: { shape: shapeOf(1), voltage: 1 },
    bottom: { shape: shapeOf(-1), voltage: -1 },
  });
  const solution = await solveElectrostatics({
    ...common,
    frequency: FREQUENCY,
    conductors: driven(tip),
    materials: { upper: { shape: metal(1), conductivity: SIGMA }, lower: { shape: metal(-1), conductivity: SIGMA } },
  });
  const perfect = await solveElectrostatics({ ...common, conductors: driven(metal) });
  const { charge, current } = solution.conductors.top;
  const corner = solution.potential([29 * MM, 8 * MM]) ?? { re: NaN, im: NaN };
  const inWire = 2 * WIRE * sizeOf(solution.currentDensity([0, TIP - 4 * MM]));
  return {
    claims: [
      agrees('σ/(ωε₀) of the metal', 1.8e5, SIGMA / (2 * Math.PI * FREQUENCY * EPS0), 0.01),
      atMost(
        'Field in a plate, over that in the gap',
        'virtually zero',
        sizeOf(solution.field([15 * MM, 8 * MM])) / sizeOf(solution.field([0, 0])),
        1e-4,
      ),
      atMost(
        'Change of voltage from the tip to the plate’s end, in V',
        'nearly constant',
        Math.hypot(corner.re - 1, corner.im),
        2e-3,
      ),
      between(
        'Share of the current that is in the wire, 4 mm from the tip',
        'all enters at the tip',
        inWire / sizeOf([current]),
        0.9,
        1,
      ),
      matches('Charge, against perfect conductors', perfect.conductors.top.charge, charge.re, 1e-4, 6),
      matches('Power dissipated, against that fed in', current.re, solution.power(), 1e-8, 8),
    ],
    pictures: picturesOf(solution),
  };
}
