// Figures 1 to 6: two disks of radius 1 m, 1 m apart, at ±0.5 V, with 10, 25 and 50 constant rings on each.
import { type ElectrostaticSolution, EPS0, lagrange, polyline, solveElectrostatics } from 'lobatto';
import { atMost, between, matches } from '../claims.js';
import type { Outcome } from '../experiment.js';

const RINGS = [10, 25, 50];
/** C / 4ε₀a, from Love's integral equation. */
const LOVE = 1.8207849828;

function disks(size: number, order: number): Promise<ElectrostaticSolution> {
  const ends = (z: number): number[][] => [0, 1].map((r) => [r, z]);
  const [top, bottom] = [0.5, -0.5].map((z) => ({ shape: polyline({ points: ends(z) }), voltage: z }));
  const element = lagrange(order);
  return solveElectrostatics({
    method: 'boundary-element',
    coordinates: 'axisymmetric',
    mesh: { size },
    element,
    conductors: { top, bottom },
  });
}

export default async function (): Promise<Outcome> {
  const solutions = await Promise.all([...RINGS.map((rings) => disks(1 / rings, 0)), disks(0.25, 8)]);
  const names = [...RINGS.map((rings) => `${rings} rings`), 'order 8'];
  const radii = Array.from({ length: 241 }, (_, k) => k / 200);
  const profiles = solutions.map((solution) => radii.map((r) => ({ x: r, y: solution.value([r, 0.5]) ?? NaN })));
  const ripples = profiles.map((profile) =>
    Math.max(...profile.map(({ x, y }) => (x <= 0.95 ? Math.abs(y - 0.5) : 0))),
  );
  const capacitances = solutions.map(({ conductors }) => conductors.top.charge / (4 * EPS0));
  const fields = solutions.map((solution) => -(solution.field([0, 0])?.[1] ?? NaN));
  return {
    claims: [
      atMost('Ripple on the disk (r ≤ 0.95), 25 rings over 10', 'it disappears', ripples[1] / ripples[0], 0.25),
      atMost('Ripple with 50 rings, in V', 'constant to the eye', ripples[2], 1e-3),
      between('Field at the centre, in V/m', 'approaches 1', fields, 0.98, 1),
      matches("C / 4ε₀a with 50 rings, against Love's equation", LOVE, capacitances[2], 0.01, 5),
      matches("C / 4ε₀a at order 8, against Love's equation", LOVE, capacitances[3], 1e-9, 11),
    ],
    tables: [
      {
        name: 'capacitor',
        title: 'The disk capacitor',
        columns: [
          { name: 'panels', format: 'text' },
          { name: 'unknowns', format: 'count' },
          { name: 'C / 4ε₀a', format: 'general' },
          { name: 'central field', format: 'general' },
          { name: 'ripple', format: 'scientific' },
        ],
        rows: names.map((name, k) => [name, solutions[k].dofs, capacitances[k], fields[k], ripples[k]]),
      },
    ],
    figures: [
      {
        name: 'potential',
        caption: 'The potential in the plane of the upper disk.',
        chart: {
          x: { label: 'r in m' },
          y: { label: 'Potential in V' },
          series: names.map((name, k) => ({ name, points: profiles[k].filter(({ x }) => x >= 0.8 && x <= 1.02) })),
        },
      },
    ],
  };
}
