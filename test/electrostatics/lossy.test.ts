import { describe, expect, it } from 'vitest';
import {
  box,
  circle,
  EPS0,
  lagrange,
  modal,
  MU0,
  open,
  rectangle,
  robin,
  solveElectrostatics,
} from '../../src/index.js';
import { complex, minus, over, plus, scale, squareRoot, times } from '../../src/linalg/complex.js';

const frequency = 50;
const omega = 2 * Math.PI * frequency;
const ONE = complex(1);
/** The material of relative permittivity re + j·im. */
const lossy = ({ re, im }, shape) => ({ shape, permittivity: re, conductivity: -im * omega * EPS0 });
const disk = (radius) => circle({ center: [0, 0], radius });
const band = (from, to) => rectangle({ min: [0, from], max: [1, to] });

/** Each part to its own relative accuracy. */
function expectParts(found, truth, tolerance) {
  expect(Math.abs(found.re / truth.re - 1), 're').toBeLessThan(tolerance);
  expect(Math.abs(found.im / truth.im - 1), 'im').toBeLessThan(tolerance);
}

const plates = (materials, more = {}) => ({
  mesh: box({ min: [0, 0], max: [1, 1], cells: 5, shape: 'triangle' }),
  element: lagrange(3),
  frequency,
  conductors: { ymin: { voltage: 0 }, ymax: { voltage: 1 } },
  materials,
  ...more,
});
const stack = (layers, more) =>
  plates(Object.fromEntries(layers.map((eps, k) => [`layer ${k}`, lossy(eps, band(k / 5, (k + 1) / 5))])), more);

describe('layers between plates', () => {
  const [copper, silicon, wet] = [complex(1, -2e16), complex(12, -1e7), complex(3, -2)];
  const stacks = {
    'a slight loss': [ONE, complex(2, -2e-6), ONE, ONE, ONE],
    'a vanishing loss': [ONE, complex(2, -2e-13), ONE, ONE, ONE],
    'a moderate loss': [wet, wet, ONE, complex(80, -5), ONE],
    'a copper island': [ONE, ONE, copper, ONE, ONE],
    'copper on the driven plate': [ONE, ONE, ONE, ONE, copper],
    'copper on silicon, afloat': [ONE, silicon, copper, silicon, ONE],
    'two islands': [ONE, copper, wet, silicon, ONE],
    'a conducting path': [copper, silicon, copper, silicon, copper],
  };
  it.each(Object.keys(stacks))('%s', async (name) => {
    const layers = stacks[name];
    const displacement = over(complex(5 * EPS0), layers.map((eps) => over(ONE, eps)).reduce(plus));
    for (const element of [lagrange(3), modal(3)]) {
      const solution = await solveElectrostatics(stack(layers, { element }));
      expect(solution.warnings).toEqual([]);
      expectParts(solution.conductors.ymax.charge, displacement, 1e-8);
      expectParts(solution.conductors.ymin.charge, scale(-1, displacement), 1e-8);
      expect(solution.power() / ((-omega / 2) * displacement.im)).toBeCloseTo(1, 8);
      expect(solution.energy() / (displacement.re / 4)).toBeCloseTo(1, 8);
      layers.forEach((eps, k) => {
        const [truth, found] = [scale(omega, displacement), solution.currentDensity([0.3, k / 5 + 0.1])[1]];
        const current = scale(eps.im * omega, over(displacement, eps));
        const gap = minus(found, current);
        expect(Math.hypot(gap.re, gap.im)).toBeLessThan(1e-9 * Math.hypot(truth.re, truth.im));
      });
    }
  });

  it('gives the mean force, in 3D too', async () => {
    const mesh = box({ min: [0, 0, 0], max: [1, 1, 1], cells: 2, shape: 'hexahedron' });
    const materials = { lower: lossy(wet, rectangle({ min: [0, 0, 0], max: [1, 0.5, 1] })) };
    const solution = await solveElectrostatics(plates(materials, { mesh, element: lagrange(2) }));
    const field = over(complex(2), plus(ONE, over(ONE, wet)));
    expectParts(solution.field([0.3, 0.8, 0.4])[1], scale(-1, field), 1e-10);
    expect(solution.forces().ymax[1] / ((-EPS0 / 4) * (field.re ** 2 + field.im ** 2))).toBeCloseTo(1, 9);
  });

  it('takes a conductivity that varies', async () => {
    // ε = ε₀(1 − jy), so 1/C = ∫dy/ε = (π/4 + j ln 2 / 2)/ε₀.
    const materials = { all: { shape: band(0, 1), conductivity: (x, y) => y * omega * EPS0 } };
    const { conductors } = await solveElectrostatics(plates(materials, { element: lagrange(6) }));
    expectParts(conductors.ymax.charge, over(complex(EPS0), complex(Math.PI / 4, Math.LN2 / 2)), 1e-10);
  });

  it('is real with no conductivity', async () => {
    const { charge } = (await solveElectrostatics(plates({}))).conductors.ymax;
    expect([charge.re / EPS0, charge.im]).toEqual([expect.closeTo(1, 12), 0]);
  });

  it('says what is lost where copper meets a weak boundary', async () => {
    const solution = await solveElectrostatics(
      stack([ONE, ONE, ONE, ONE, complex(1, -1e11)], { enforce: { form: 'nitsche' } }),
    );
    expect(solution.warnings.join()).toMatch(/correct digits? in the charges/);
  });
});

describe('round bodies', () => {
  const common = { mesh: { size: 0.8 }, element: lagrange(8), frequency };
  const eps = complex(4, -3);

  it.each([eps, complex(1, -1e14)])('a cylinder and a sphere of %o in an applied field', async (inner) => {
    for (const [coordinates, n, volume] of [
      ['cartesian', 1, Math.PI],
      ['axisymmetric', 2, (4 * Math.PI) / 3],
    ]) {
      const materials = { body: lossy(inner, disk(1)) };
      const solution = await solveElectrostatics({ ...common, coordinates, materials, appliedField: [0, 1] });
      const field = over(complex(n + 1), plus(inner, complex(n)));
      const dipole = scale(volume * EPS0, minus(complex(n + 1), scale(n + 1, field)));
      expectParts(solution.field([0.2, 0.3])[1], field, 1e-6);
      expectParts(solution.potential([0, 5]), plus(complex(-5), scale(5 ** -n, minus(ONE, field))), 1e-6);
      expect(solution.power() / ((-omega / 2) * dipole.im)).toBeCloseTo(1, 7);
      expect(solution.energy() / (-dipole.re / 4)).toBeCloseTo(1, 7);
    }
  });

  it('a coaxial line, with a floating shield', async () => {
    const domain = circle({ center: [0, 0], radius: 3, name: 'outer' });
    const materials = { core: lossy(eps, disk(2)) };
    const conductors = { outer: { voltage: 0 }, inner: { shape: disk(1), voltage: 1 } };
    const c = over(complex(2 * Math.PI * EPS0), plus(over(complex(Math.LN2), eps), complex(Math.log(1.5))));
    const solution = await solveElectrostatics({ ...common, domain, materials, conductors });
    const { matrix, mutual, conductance } = await solution.capacitance();
    expectParts(matrix[1][1], c, 1e-8);
    expectParts(mutual[0][1], c, 1e-8);
    expect(conductance[1][1] / (-omega * c.im)).toBeCloseTo(1, 8);
    expectParts(solution.conductors.inner.current, times(complex(0, omega), c), 1e-8);
    const inductance = (MU0 * Math.log(3)) / (2 * Math.PI);
    const line = await solution.line();
    expectParts(line.impedance, squareRoot(over(complex(inductance), c)), 1e-8);
    expect(line.attenuation / (-omega * squareRoot(scale(inductance, c)).im)).toBeCloseTo(1, 8);

    const floating = { ...conductors, inner: { shape: disk(1), charge: 1e-9 } };
    const charged = await solveElectrostatics({ ...common, domain, materials, conductors: floating });
    expectParts(charged.conductors.inner.voltage, over(complex(1e-9), c), 1e-8);
    expect(charged.warnings).toEqual([]);

    const mesh = box({ min: [-3.1, -3.1], max: [3.1, 3.1], cells: 16, shape: 'triangle' });
    const embedded = await solveElectrostatics({
      frequency,
      mesh,
      element: lagrange(5),
      domain,
      conductors,
      materials: { all: lossy(eps, disk(9)) },
    });
    expectParts(embedded.conductors.inner.charge, scale((2 * Math.PI * EPS0) / Math.log(3), eps), 1e-4);
  });

  it('an electrode in an endless medium has the conductance 4πσa', async () => {
    const solution = await solveElectrostatics({
      ...common,
      coordinates: 'axisymmetric',
      domain: circle({ center: [0, 0], radius: 2, name: 'rim' }),
      boundaries: { rim: open('kelvin') },
      conductors: { ball: { shape: disk(1), voltage: 1 } },
      materials: { soil: { shape: disk(3), conductivity: 0.01 } },
    });
    expectParts(solution.conductors.ball.current, scale(4 * Math.PI, complex(0.01, omega * EPS0)), 1e-8);
    expect(solution.power()).toBeCloseTo(2 * Math.PI * 0.01, 9);
  });
});

it.each([
  [{ materials: { m: { shape: band(0, 1), energy: 'px^2 + py^2' } } }, /one frequency/],
  [{ pointCharges: [{ at: [0.5, 0.5], charge: 1 }] }, /infinite power/],
  [{ boundaries: { xmin: robin({ epsilon: 1e11 }) } }, /lossy material meets/],
  [{ exact: 'y' }, /complex/],
])('refuses what has no meaning at a frequency (%#)', async (more, message) => {
  await expect(solveElectrostatics(plates({ m: lossy(complex(2, -1), band(0, 1)) }, more))).rejects.toThrow(message);
});
