// Figures 7 to 12: the charge density ε₀ exp(−ρ²/a²) with a = 0.25 m, on the paper's grid and on one twice as fine.
import { formula, lagrange, solveElectrostatics } from 'lobatto';
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';

const A = 0.25;

/** φ = (√π a³/4) erf(ρ/a)/ρ and its radial field. */
const potential = formula(`sqrt(pi) * ${A}^3 / 4 * erf(x/${A}) / x`);
const [exactValue, exactSlope] = [potential.toFunction(), potential.derivative(0).toFunction()];

export default async function ({ quick }: Context): Promise<Outcome> {
  const solution = await solveElectrostatics({
    method: 'boundary-element',
    coordinates: 'axisymmetric',
    mesh: { size: A },
    element: lagrange(6),
    chargeDensity: `eps0 * exp(-(r^2 + z^2) / ${A}^2)`,
  });
  // Steps of 0.01 m reach the middles and the edges of the paper's cells, along a radius, a diagonal and the axis.
  const distances = Array.from({ length: quick ? 20 : 100 }, (_, k) => (k + 1) * (quick ? 0.05 : 0.01));
  const rays = [0, Math.PI / 4, Math.PI / 2].map((angle) =>
    distances.map((distance) => {
      const [r, z] = [distance * Math.sin(angle), distance * Math.cos(angle)];
      const { values, gradients } = solution.evaluate(Float64Array.of(r, z));
      const slope = exactSlope(distance, 0, 0);
      return {
        field: Math.hypot(...gradients),
        valueError: Math.abs(values[0] - exactValue(distance, 0, 0)),
        fieldError: Math.hypot(gradients[0] - slope * Math.sin(angle), gradients[1] - slope * Math.cos(angle)),
      };
    }),
  );
  const worst = (key: 'field' | 'valueError' | 'fieldError'): number =>
    Math.max(...rays.flat().map((point) => point[key]));
  return {
    claims: [
      atMost('Error of the potential, over its peak', 'smooth', worst('valueError') / (A ** 2 / 2), 1e-8),
      {
        ...atMost(
          "Error of the field, over its peak, between the paper's cells too",
          'it ripples',
          worst('fieldError') / worst('field'),
          1e-7,
        ),
        differs: 'The paper puts a ring of charge for each cell. We integrate over the cells, so nothing ripples.',
      },
    ],
    figures: [
      {
        name: 'field',
        caption: 'The field of the Gaussian charge along a radius.',
        chart: {
          x: { label: 'r in m' },
          y: { label: 'Field in V/m' },
          series: [
            { name: 'exact', points: distances.map((x) => ({ x, y: -exactSlope(x, 0, 0) })) },
            {
              name: 'cell integration',
              line: 'none',
              points: distances.flatMap((x, k) => (k % 4 ? [] : { x, y: rays[2][k].field })),
            },
          ],
        },
      },
    ],
  };
}
