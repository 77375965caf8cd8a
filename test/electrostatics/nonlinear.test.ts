import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { polarizationsAt } from '../../src/electrostatics/nonlinear/invert.js';
import { EnergyLaw } from '../../src/electrostatics/nonlinear/law.js';
import { box, circle, dirichlet, EPS0, lagrange, rectangle, solveElectrostatics } from '../../src/index.js';
import { expectNear, plate } from './cases.js';

const SQUARE = '(px^2 + py^2)';
const disk = (radius) => circle({ center: [0, 0], radius });

/** The root of an increasing function, by bisection of the logarithm. */
function root(f) {
  let [low, high] = [1e-60, 1e30];
  for (let k = 0; k < 200; k++) {
    const middle = Math.sqrt(low * high);
    [low, high] = f(middle) < 0 ? [middle, high] : [low, middle];
  }
  return low;
}

describe('p(E)', () => {
  const laws = {
    [`${SQUARE}^2`]: (e) => Math.cbrt(e / 4),
    'hypot(px, py)^3': (e) => Math.sqrt(e / 3),
    [`${SQUARE}^0.75`]: (e) => (e / 1.5) ** 2,
    [`1e20 * ${SQUARE}^5`]: (e) => (e / 1e21) ** (1 / 9),
    [`-sqrt(1 - ${SQUARE})`]: (e) => e / Math.hypot(1, e),
    'cosh(hypot(px, py))': Math.asinh,
  };
  it.each(Object.keys(laws))('inverts %s at any scale', (energy) => {
    const law = new EnergyLaw({ dimension: 2, coordinates: 'cartesian' }, energy, []);
    const inverts = (exponent, angle) => {
      const [e, c, s] = [10 ** exponent, Math.cos(angle), Math.sin(angle)];
      const [px, py] = polarizationsAt(law, new Float64Array(2), Float64Array.of(e * c, e * s));
      const truth = laws[energy](e);
      expect(Math.hypot(px - truth * c, py - truth * s) / truth).toBeLessThan(1e-11);
    };
    const numbers = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
    fc.assert(fc.property(numbers(-25, 25), numbers(0, 7), inverts), { seed: 1, numRuns: 200 });
  });
});

describe('a layer between plates', () => {
  const layered = (energy, size = 1, voltage = 1, more = {}) => ({
    mesh: box({ min: [0, 0], max: [size, size], cells: 4, shape: 'triangle' }),
    element: lagrange(2),
    conductors: { ymin: { voltage: 0 }, ymax: { voltage } },
    materials: { lower: { shape: rectangle({ min: [0, 0], max: [size, size / 2] }), energy } },
    ...more,
  });

  it.each([
    [1 / (8 * EPS0 ** 3), 1, 1],
    [1e9, 1e-6, 5],
    [1e40, 1e3, 1e-3],
    [1e25, 1, 1e6],
    [1, 1, 1],
  ])('with W = %d |p|⁴, %d m and %d V', async (alpha, size, voltage) => {
    const solution = await solveElectrostatics(layered(`${alpha} * ${SQUARE}^2`, size, voltage));
    const p = root((q) => size * (4 * alpha * q ** 3 + q / (2 * EPS0)) - voltage);
    const [e, stiffness] = [4 * alpha * p ** 3, 12 * alpha * p * p];
    const displacement = EPS0 * e + p;
    expect(solution.warnings).toEqual([]);
    expect(solution.value([0.4 * size, size / 2]) / voltage).toBeCloseTo((e * size) / 2 / voltage, 10);
    expectNear(solution.conductors.ymin.charge, -displacement * size, 1e-8);
    expectNear(
      solution.energy(),
      (size ** 2 / 2) * (alpha * p ** 4 + (EPS0 * e * e) / 2 + displacement ** 2 / (2 * EPS0)),
      1e-9,
    );
    const differential = 2 / (1 / EPS0 + 1 / (EPS0 + 1 / stiffness));
    expectNear((await solution.capacitance()).matrix[1][1], differential, alpha < 1e10 ? 1e-5 : 1e-8);
    // With α = 1e9 the layer takes only 3e-10 of the voltage, and its force has fewer digits.
    const force = size * ((EPS0 * e * e) / 2 + alpha * p ** 4);
    if (alpha > 1) expectNear(solution.forces().ymin[1], force, alpha < 1e10 ? 1e-6 : 1e-7);
  });

  it('rests when nothing drives it', async () => {
    const solution = await solveElectrostatics(layered(`${SQUARE}^2`, 1, 0));
    expect([solution.value([0.3, 0.3]), solution.energy()]).toEqual([0, 0]);
  });

  it('warns of a material that is nowhere', async () => {
    const materials = { far: { shape: rectangle({ min: [5, 5], max: [6, 6] }), energy: SQUARE } };
    expect((await solveElectrostatics(layered('', 1, 1, { materials }))).warnings.join()).toMatch(/no effect/);
  });

  it('an electret charges shorted plates', async () => {
    const { conductors, warnings } = await solveElectrostatics(layered('(px^2 + (py - 3e-9)^2) / (2 * eps0)', 1, 0));
    expectNear(conductors.ymin.charge, 1e-9, 1e-10);
    expect(warnings).toEqual([]);
  });

  it('saturates', async () => {
    const solution = await solveElectrostatics(layered(`-1e-6 * sqrt(1 - ${SQUARE} / 1e-12)`, 1, 1e6));
    const e = root((x) => x + (1e-6 * x) / Math.hypot(1, x) / (2 * EPS0) - 1e6);
    expectNear(solution.value([0.5, 0.5]), e / 2, 1e-9);
  });

  it('counts the energy that a wall supplies, and the charge beside it', async () => {
    const more = { conductors: { ymin: { voltage: 0 } }, boundaries: { '*': dirichlet('y') } };
    const problem = layered(`${SQUARE}^2 / (4 * eps0^3)`, 1, 1, more);
    const solution = await solveElectrostatics({
      ...problem,
      materials: { all: { ...problem.materials.lower, shape: disk(9) } },
    });
    expectNear(solution.energy(), 0.75 * EPS0, 1e-9);
    expectNear(solution.conductors.ymin.charge, -2 * EPS0, 1e-9);
  });

  it.each([
    [`1e22 * ${SQUARE}^2 - 1e11 * ${SQUARE}`, /not convex/],
    [`1e35 * ${SQUARE}^2 - 1e11 * ${SQUARE}`, /not convex/],
    [`1e11 * ${SQUARE} - 1e36 * ${SQUARE}^2`, /not convex/],
    ['1e11 * (px^2 - py^2)', /not convex/],
    ['px^4', /does not depend on py/],
    ['px^2 + pq^2', /materials.lower.energy.*pq/s],
  ])('refuses %s', async (energy, message) => {
    await expect(solveElectrostatics(layered(energy))).rejects.toThrow(message);
  });

  it('takes a law that is convex as far as the field goes', async () => {
    const solution = await solveElectrostatics(layered(`1e11 * ${SQUARE} - 1e32 * ${SQUARE}^2`));
    const p = solution.conductors.ymax.charge - 2 * EPS0 * solution.value([0.5, 0.5]);
    expectNear(2e11 * p - 4e32 * p ** 3, 2 * solution.value([0.5, 0.5]), 1e-9);
  });

  it('refuses a weak boundary', async () => {
    await expect(solveElectrostatics(layered(`${SQUARE}^2`, 1, 1, { enforce: { form: 'nitsche' } }))).rejects.toThrow(
      /weakly/,
    );
  });
});

describe('round bodies', () => {
  const common = { mesh: { size: 0.8 }, element: lagrange(7) };

  it.each([
    ['cartesian', SQUARE, 2, Math.PI],
    ['axisymmetric', '(pr^2 + pz^2)', 3, (4 * Math.PI) / 3],
  ])('%s: a body in an applied field polarises uniformly', async (coordinates, square, n, volume) => {
    const materials = { body: { shape: disk(1), energy: `${square}^2 / (4 * eps0^3)` } };
    const solution = await solveElectrostatics({ ...common, coordinates, materials, appliedField: [0, 2] });
    const p = root((q) => q ** 3 + q / n - 2);
    expectNear(solution.field([0.3, 0.2])[1], p ** 3, 1e-6);
    expectNear(solution.displacement([0.3, 0.2])[1], EPS0 * (p ** 3 + p), 1e-6);
    expect(solution.displacement([0, 4])[1] / EPS0).toBeCloseTo(solution.field([0, 4])[1], 12);
    expectNear(solution.energy(), volume * EPS0 * (p ** 4 / 4 + (p * p) / (2 * n) - 2 * p), 1e-7);
  });

  it('D is known in a body beside a point charge', async () => {
    const { field, displacement } = await solveElectrostatics({
      ...common,
      element: lagrange(3),
      materials: { body: { shape: disk(1), energy: `${SQUARE} / (2 * 3 * eps0)` } },
      pointCharges: [2, -2].map((x) => ({ at: [x, 0], charge: x * EPS0 })),
    });
    expectNear(displacement([0.3, 0.2])[0], 4 * EPS0 * field([0.3, 0.2])[0], 1e-2);
  });

  it.each([1 / (4 * EPS0 ** 3), 1])('a charged wire in W = %d x² |p|⁴ + …', async (alpha) => {
    // W = α r² |p|⁴ gives p = c/r and E = 4αc³/r.
    const charge = 4 * Math.PI * EPS0;
    const solution = await solveElectrostatics({
      ...common,
      domain: circle({ center: [0, 0], radius: 2, name: 'outer' }),
      conductors: { outer: { voltage: 0 }, wire: { shape: disk(1), charge } },
      materials: { all: { shape: disk(3), energy: `${alpha} * (x^2 + y^2) * ${SQUARE}^2` } },
    });
    const c = root((q) => q + 4 * alpha * EPS0 * q ** 3 - charge / (2 * Math.PI));
    expectNear(solution.conductors.wire.voltage, 4 * alpha * c ** 3 * Math.LN2, 1e-7);
    expectNear(solution.conductors.outer.charge, -charge, 1e-8);
  });

  it('a quadratic energy is a linear medium, and dU = V dQ in a quartic one', async () => {
    const shape = rectangle({ min: [-1, -0.5], max: [1, 0] });
    const solve = (material, charge = EPS0) =>
      solveElectrostatics({
        mesh: { size: 1 },
        element: lagrange(3),
        conductors: {
          ground: { shape: plate([-1, -0.5], [1, -0.5]), voltage: 0 },
          strip: { shape: plate([-0.3, 0], [0.3, 0]), charge },
        },
        materials: { slab: { shape, ...material } },
      });
    const linear = await solve({
      permittivity: [
        [3, 0],
        [0, 5],
      ],
    });
    const same = await solve({ energy: '(px^2 / 2 + py^2 / 4) / (2 * eps0)' });
    expectNear(same.conductors.strip.voltage, linear.conductors.strip.voltage, 1e-9);
    expectNear(same.energy(), linear.energy(), 1e-9);

    const quartic = { energy: `${SQUARE}^2 / (4 * eps0^3)` };
    const [low, high] = [await solve(quartic, 0.9999 * EPS0), await solve(quartic, 1.0001 * EPS0)];
    const voltage = (low.conductors.strip.voltage + high.conductors.strip.voltage) / 2;
    expectNear((high.energy() - low.energy()) / (0.0002 * EPS0), voltage, 1e-6);
    expect(high.solver.newton.iterations).toBeLessThan(25);
  });
});
