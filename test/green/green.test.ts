import { describe, expect, it } from 'vitest';
import { ellipticIntegrals } from '../../src/green/elliptic.js';
import { solidHarmonics } from '../../src/green/harmonics.js';
import { KERNELS, ringGradient, ringPotential, type Setting } from '../../src/green/kernels.js';
import { leastSquaresFit } from '../../src/green/least-squares.js';
import { freeSpacePotential } from '../../src/green/potential.js';
import { product } from '../../src/linalg/row-major.js';

const SETTINGS: Setting[] = ['plane', 'axisymmetric', 'space'];
const relative = (found, expected) => Math.abs(found / expected - 1);
/** Points of the unit cube that look random. */
const scatter = (count, d, start = 1) =>
  Float64Array.from(
    { length: count * d },
    (_, at) => ((Math.floor(at / d) + start) * Math.sqrt([2, 3, 5][at % d])) % 1,
  );

describe('elliptic integrals', () => {
  it('match the lemniscatic values and both limits', () => {
    expect(relative(ellipticIntegrals(0.5).K, 1.8540746773013719)).toBeLessThan(1e-15);
    expect(relative(ellipticIntegrals(0.5).E, 1.3506438810476755)).toBeLessThan(1e-15);
    expect(ellipticIntegrals(1)).toEqual({ K: Math.PI / 2, E: Math.PI / 2, T: 1 / 16 });
    expect(relative(ellipticIntegrals(1e-40).K, Math.log(4e20))).toBeLessThan(1e-15);
    expect(relative(ellipticIntegrals(1e-40).E, 1)).toBeLessThan(1e-13);
  });
});

describe('kernels', () => {
  const out = new Float64Array(3);
  it.each([
    [0.3, 1, 0.4],
    [1.2, 1, -0.1],
    [5, 0.01, 2],
  ])('average 1/4πρ round the ring, at r = %d', (r, s, dz) => {
    const mean = [0, 0, 0];
    for (let k = 0; k < 400; k++) {
      const angle = (k * Math.PI) / 200;
      const value = KERNELS.space.gradient([r, 0, dz], 0, [s * Math.cos(angle), s * Math.sin(angle), 0], 0, out);
      [value, out[0], out[2]].forEach((term, i) => (mean[i] += term / 400));
    }
    const found = [ringGradient(r, s, dz, out), out[0], out[1]];
    found.forEach((value, i) => expect(relative(value, mean[i])).toBeLessThan(1e-13));
  });

  it('keep their digits beside the axis and beside the ring', () => {
    ringGradient(1e-12, 1, 0.5, out);
    expect(relative(out[0], (1e-12 * (1 - 2 * 0.25)) / (8 * Math.PI * 1.25 ** 2.5))).toBeLessThan(1e-14);
    expect(relative(ringPotential(1, 1, 1e-20), Math.log(8e20) / (4 * Math.PI ** 2))).toBeLessThan(1e-15);
    ringGradient(1, 1, 0, out, 1e-20);
    expect(relative(out[0], -1e20 / (4 * Math.PI ** 2))).toBeLessThan(1e-13);
  });

  it('give the field of a line', () => {
    expect(KERNELS.plane.gradient([4, 5], 0, [1, 1], 0, out)).toBeCloseTo(-Math.log(5) / (2 * Math.PI), 15);
    expect(out[1]).toBeCloseTo(-4 / (50 * Math.PI), 15);
  });
});

describe.each(SETTINGS)('in the setting %s', (setting) => {
  const kernel = KERNELS[setting];
  const d = kernel.dimension;

  it.each([1e-5, 1e-11])('the fast sum meets the tolerance %d', (tolerance) => {
    const points = scatter(d === 2 ? 6000 : 30000, d);
    const strengths = Float64Array.from({ length: points.length / d }, (_, q) => Math.exp(-9 * points[q * d + 1]));
    const targets = scatter(1500, d, 0.5).map((x, at) => (at % d === 0 ? 1 : x));
    const fast = freeSpacePotential(kernel, { points, strengths }, targets, tolerance);
    const scale = Math.max(...fast.map(Math.abs));
    for (let i = 0; i < fast.length; i += 37)
      expect(Math.abs(fast[i] - kernel.sum(targets, i, { points, strengths })) / scale).toBeLessThan(tolerance);
  });

  it('harmonics fitted to the values of a dipole give its gradient', () => {
    const points = scatter(900, d).map((x, at) => (at % d === 0 && setting === 'axisymmetric' ? x : x - 0.5));
    for (let at = 0; at < points.length; at += d) {
      const radius = Math.hypot(...points.subarray(at, at + d));
      for (let k = 0; k < d; k++) points[at + k] *= 3 / radius;
    }
    const poles = [0.2, 0.1, -0.15, 0.25, -0.1, 0.2].slice(0, 2 * d);
    const { count, values, gradients } = solidHarmonics({ setting, lmax: 12, origin: [0, 0, 0], length: 3 }, points);
    const data = Float64Array.from(
      { length: 900 },
      (_, q) => kernel.value(points, q, poles, 0) - kernel.value(points, q, poles, 1),
    );
    const slopes = product(gradients, product(leastSquaresFit(values, count), data, 900), count);
    const [plus, minus] = [new Float64Array(d), new Float64Array(d)];
    for (let q = 0; q < 900; q += 50) {
      kernel.gradient(points, q, poles, 0, plus);
      kernel.gradient(points, q, poles, 1, minus);
      for (let k = 0; k < d; k++) expect(slopes[q * d + k]).toBeCloseTo(plus[k] - minus[k], 11);
    }
  });
});

it('a fit leaves out a function that repeats another', () => {
  const fit = leastSquaresFit(Float64Array.of(1, 2, 0, 1, 2, 1, 1, 2, 2), 3, Float64Array.of(1, 5, 2));
  product(fit, Float64Array.of(3, 5, 7), 3).forEach((c, i) => expect(c).toBeCloseTo([3, 0, 2][i], 13));
});
