import { expect, test } from 'vitest';
import { box, dirichlet, neumann, open, solve } from '../../src/index.js';

const onGrid = (problem) => solve({ method: 'finite-difference', ...problem });
const blob = (square) => `erf(sqrt(${square}) / 0.25) / sqrt(${square})`;

const SPACES = {
  plane: {
    mesh: box({ min: [-1, -1], max: [1, 1], cells: [60, 50] }),
    exact: '(1 - exp(-((x-0.113)^2 + (y-0.21)^2) / 0.05)) * (x-0.113) / ((x-0.113)^2 + (y-0.21)^2)',
    probe: [0.9, 0.5],
  },
  axisymmetric: {
    mesh: box({ min: [0, -1], max: [1, 1], cells: [30, 60] }),
    coordinates: 'axisymmetric',
    exact: blob('r^2 + (z-0.21)^2'),
    probe: [0.3, 0.9],
  },
  space: {
    mesh: box({ min: [-1, -1, -1], max: [1, 1, 1], cells: 16 }),
    exact: blob('(x-0.11)^2 + (y-0.1)^2 + z^2'),
    probe: [0.75, 0.5, 0.5],
  },
};
const BOUNDS = {
  green: 0.01,
  kelvin: 0.01,
  'harmonic-matching': 0.01,
  abc1: 0.15,
  abc2: 0.04,
  abc3: 0.02,
  'abc-mix': 0.02,
};

async function probeError({ probe, ...problem }, more) {
  const found = await onGrid({ ...problem, ...more });
  const exact = new Float64Array(1);
  found.exact.evaluate({ dimension: probe.length, points: Float64Array.from(probe) }, exact);
  return Math.abs(found.value(probe) / exact[0] - 1);
}

test.each(Object.keys(SPACES).flatMap((space) => Object.keys(BOUNDS).map((kind) => [kind, space])))(
  '%s lets a source out into the %s',
  async (kind, space) => {
    expect(await probeError(SPACES[space], { boundaries: { '*': open(kind) } })).toBeLessThan(BOUNDS[kind]);
  },
);

test.each([
  ['abc1', '1'],
  ['abc2', '1 + z/(r^2+z^2)'],
  ['abc3', '1 + (2*z^2 - r^2)/(r^2+z^2)^2'],
])('%s converges for the multipoles up to its order', async (kind, factor) => {
  const errorOn = async (cells) => {
    const mesh = box({ min: [0, 1], max: [1, 2], cells });
    const far = open(kind, { origin: [0, 0] });
    const problem = { mesh, coordinates: 'axisymmetric', exact: `(${factor}) / sqrt(r^2+z^2)` };
    return (await onGrid({ ...problem, boundaries: { ymax: far, '*': dirichlet('exact') } })).errors().max;
  };
  expect((await errorOn(12)) / (await errorOn(24))).toBeGreaterThan(3);
});

test.each(['green', 'boundary-potential', 'kelvin', 'harmonic-matching'])(
  '%s takes planes of symmetry as images',
  async (kind) => {
    const mesh = box({ min: [0, 0], max: [1, 1], cells: 40 });
    for (const [ymin, sign] of [
      [dirichlet(0), -1],
      [neumann(0), 1],
    ]) {
      const pointSources = [{ at: [0, 0.31], strength: 4 * Math.PI }];
      const found = await onGrid({
        mesh,
        coordinates: 'axisymmetric',
        pointSources,
        boundaries: { ymin, '*': open(kind) },
      });
      expect(found.value([0.6, 0.8]) / (1 / Math.hypot(0.6, 0.49) + sign / Math.hypot(0.6, 1.11))).toBeCloseTo(1, 2);
    }
  },
);

const pipe = (end, more = {}) =>
  onGrid({
    mesh: box({ min: [0, 0, 0], max: [1, 1, 1], cells: 16 }),
    source: 'y*(1-y)*z*(1-z)',
    boundaries: { xmin: end, xmax: end, '*': dirichlet(0) },
    ...more,
  });

test('in a pipe, matching is near the series, and a poor condition says so', async () => {
  expect((await pipe(open('harmonic-matching'))).value([0.5, 0.5, 0.5]) / 2.961072673e-3).toBeCloseTo(1, 1);
  expect((await pipe(open('abc1'))).warnings.join()).toMatch(/off those of an endless pipe/);
  expect((await pipe(open('boundary-potential'))).warnings.join()).toMatch(/outside of the walls/);
});

test('relaxation settles the open sides too, or says that it diverges', async () => {
  const mesh = box({ min: [0, 0, 0], max: [1, 1, 1], cells: 8 });
  for (const kind of ['abc1', 'boundary-potential']) {
    const [settled, relaxed] = [
      await pipe(open(kind), { mesh }),
      await pipe(open(kind), { mesh, solver: { kind: 'sor' } }),
    ];
    expect(relaxed.errors(settled).max).toBeLessThan(1e-8);
  }
  const more = { boundaries: { '*': open('abc3') }, solver: { kind: 'sor' } };
  await expect(probeError(SPACES.axisymmetric, more)).rejects.toThrow(/diverges with "abc3".*kind: auto/);
});

test.each([
  [{ boundaries: { '*': open('waveguide') } }, /Only finite elements/],
  [{ boundaries: { xmin: open('abc1'), '*': open('abc2') } }, /of one kind/],
  [{ boundaries: { xmin: dirichlet(1), '*': open('kelvin') } }, /"xmin" is neither/],
  [{ boundaries: { '*': open('abc2', { origin: [0.9, 0.5] }) } }, /3 cells behind "xmax"/],
  [{ boundaries: { '*': open('harmonic-matching', { lmax: 9 }) } }, /more cells/],
  [{ boundaries: { '*': open('kelvin') }, source: 1 }, /grow without bound/],
  [{ boundaries: { '*': open('kelvin') }, diffusion: '1 + x' }, /one scalar/],
  [{ boundaries: { '*': open('abc1') }, reaction: 1 }, /reaction must be 0/],
  [{ boundaries: { '*': open('green') }, diffusion: 'abs(x-0.5) + abs(y-0.5) < 0.2 ? 2 : 1' }, /boundary-potential/],
])('refuses an open side that would be wrong: %#', async (problem, message) => {
  await expect(onGrid({ mesh: box({ min: [0, 0], max: [1, 1], cells: 10 }), ...problem })).rejects.toThrow(message);
});

test('a long box is refused before its double disk fills the memory', async () => {
  const mesh = box({ min: [0, 0, 0], max: [500, 1, 1], cells: [2000, 4, 4] });
  await expect(onGrid({ mesh, boundaries: { '*': open('kelvin') } })).rejects.toThrow(/GB.*boundary-potential/);
});
