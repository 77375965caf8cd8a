// The paper gives the kind of each example, but no sizes, voltages or constants. Ours is a block of 2 m × 1 m in the open
// plane, with thin electrodes at ±1 V on its top and bottom and free sides.
import { type ElectrostaticProblem, lagrange, type Material, polyline, rectangle, type Shape } from 'lobatto';

/** |p|⁴ in the unit in which E = 1 V/m gives p = 4ε₀ · 1 V/m. */
export const QUARTIC = '(px^2 + py^2)^2 / (4 * (4 * eps0)^3)';

export const BLOCK = rectangle({ min: [-1, 0], max: [1, 1] });

export const electrode = (y: number): Shape => polyline({ points: [-1, 1].map((x) => [x, y]) });

export const blockOf = (material: Material, order: number): Omit<ElectrostaticProblem, 'frequency'> => ({
  mesh: { size: 0.5 },
  element: lagrange(order),
  conductors: { top: { shape: electrode(1), voltage: 1 }, bottom: { shape: electrode(0), voltage: -1 } },
  materials: { block: { shape: BLOCK, ...material } },
});
