// Figure 7: two wires of radius 1 m, 2.5 m apart, as polygons with pulse and with linear charge densities.
import { circle, EPS0, lagrange, polygon, type Shape, solveElectrostatics } from 'lobatto';
import { agrees, atMost, between } from '../claims.js';
import type { Outcome } from '../experiment.js';

const EXACT = (Math.PI * EPS0) / Math.acosh(1.25);
const SIDES = [10, 15, 20, 30, 45, 60, 90];

const regular =
  (sides: number) =>
  (x: number): Shape => {
    const angles = Array.from({ length: sides }, (_, k) => (2 * Math.PI * k) / sides);
    return polygon({ points: angles.map((angle) => [x + Math.cos(angle), Math.sin(angle)]) });
  };

/** The size exceeds every side, so each side of a polygon is one panel. */
async function line(
  wire: (x: number) => Shape,
  order: number,
): Promise<{ dofs: number; capacitance: number; error: number }> {
  const { conductors, dofs } = await solveElectrostatics({
    method: 'boundary-element',
    mesh: { size: 1 },
    element: lagrange(order),
    conductors: { left: { shape: wire(0), voltage: 1 }, right: { shape: wire(2.5), voltage: -1 } },
  });
  const capacitance = conductors.left.charge / 2;
  return { dofs, capacitance, error: Math.abs(capacitance / EXACT - 1) };
}

export default async function (): Promise<Outcome> {
  const [pulse, linear] = await Promise.all(
    [0, 1].map((order) => Promise.all(SIDES.map((n) => line(regular(n), order)))),
  );
  const curved = await Promise.all(
    [2, 4, 6, 8].map((order) => line((x) => circle({ center: [x, 0], radius: 1 }), order)),
  );
  const shares = SIDES.map((_, k) => linear[k].error / pulse[k].error);
  const rate = (runs: typeof pulse): number => Math.log(runs[4].error / runs[6].error) / Math.log(2);
  const series = Object.entries({
    'pulse, polygons': pulse,
    'linear, polygons': linear,
    'orders 2 to 8, circles': curved,
  });
  return {
    claims: [
      agrees('Capacitance in pF/m, on the circles at order 8', 40.1304, 1e12 * curved[3].capacitance, 2e-6, 6),
      between('Linear error over pulse error', 'roughly 0.4', shares.slice(2), 0.35, 0.45),
      between('Rate in the number of sides, both bases', 'converges smoothly', [rate(pulse), rate(linear)], 1.9, 2.1),
      atMost(`Error on the circles with ${curved[3].dofs} unknowns`, 'not in the paper', curved[3].error, 1e-10),
    ],
    tables: [
      {
        name: 'errors',
        title: 'Relative error of the capacitance',
        columns: [
          { name: 'sides', format: 'count' },
          { name: 'pulse', format: 'scientific' },
          { name: 'linear', format: 'scientific' },
          { name: 'ratio', format: 'rate' },
        ],
        rows: SIDES.map((sides, k) => [sides, pulse[k].error, linear[k].error, shares[k]]),
      },
    ],
    figures: [
      {
        name: 'convergence',
        caption: "The error of the two wires' capacitance.",
        chart: {
          x: { label: 'Unknowns on each wire', scale: 'log' },
          y: { label: 'Error in per cent', scale: 'log' },
          series: series.map(([name, runs]) => ({
            name,
            points: runs.map((run) => ({ x: run.dofs / 2, y: 100 * run.error })),
          })),
        },
      },
    ],
  };
}
