import { describe, expect, it } from 'vitest';
import { box, dirichlet, lagrange, solve, solveElectrostatics, solveMagnetostatics } from '../../src/index.js';
import { plotSolution } from '../../src/plot/index.js';
import { openWindow } from '../../src/plot/window.js';
import { disk, fitted, plate, slab } from '../electrostatics/cases.js';

const textOf = (svg) => svg.replace(/<[^>]*>/g, '');

/** The field lines on the page, each as a list of points. */
function linesOf(svg) {
  const [, d] = svg.match(/class="field-lines"[^>]*><path d="([^"]*)"/);
  return d
    .split('M')
    .slice(1)
    .map((line) => {
      const numbers = line.match(/-?[\d.]+/g).map(Number);
      let [x, y] = [0, 0];
      return numbers.flatMap((step, at) => (at % 2 ? [] : [[(x += step), (y += numbers[at + 1])]]));
    });
}

const square = { mesh: box({ min: [0, 0], max: [1, 1], cells: 4, shape: 'quadrilateral' }), element: lagrange(2) };
const between = { conductors: { ymin: { voltage: 0 }, ymax: { voltage: 1 } } };

describe('field lines', () => {
  it.each(['finite-element', 'finite-difference'])('carry equal flux, from plus to minus, by %s', async (method) => {
    const materials = { left: { shape: slab([0, 0], [0.5, 1]), permittivity: 3 } };
    const element = method === 'finite-element' ? square.element : undefined;
    const lines = linesOf(
      await plotSolution(await solveElectrostatics({ ...square, element, ...between, method, materials })),
    );
    const left = lines.filter(([[x]]) => x < 260);
    expect([left.length, lines.length]).toEqual([27, 36]);
    for (const line of lines) {
      expect(line.at(-1)[0]).toBeCloseTo(line[0][0], 1);
      expect(line.at(-1)[1] - line[0][1]).toBeGreaterThan(490);
    }
  });

  it.each(['finite-element', 'boundary-element'])('are circles between two wires, by %s', async (method) => {
    const conductors = {
      a: { shape: disk(-1.25, 0, 0.75), voltage: 1 },
      b: { shape: disk(1.25, 0, 0.75), voltage: -1 },
    };
    const solution = await solveElectrostatics({ ...fitted(0.8, 5), method, conductors });
    const svg = await plotSolution(solution, { window: { min: [-5, -5], max: [5, 5] } });
    // From a point of such a circle, the foci at x = ±1 are seen under one angle.
    const angle = ([x, y]) => Math.atan2(260 - y, x - 312) - Math.atan2(260 - y, x - 208);
    const lines = linesOf(svg);
    expect(lines.length).toBeGreaterThan(25);
    for (const line of lines)
      for (const point of line) expect(Math.cos(angle(point) - angle(line[1]))).toBeGreaterThan(Math.cos(0.02));
    expect(textOf(svg)).toMatch(/φ \(V\).*a: 1 V.*b: −1 V/);
  });
});

it('shows the surroundings of a strip, and not all of its board', async () => {
  const solution = await solveElectrostatics({
    ...fitted(5, 2),
    groundPlane: 0,
    conductors: { '<strip>': { shape: plate([-1, 1], [1, 1]), voltage: 1 } },
    materials: { board: { shape: slab([-40, 0], [40, 1]), permittivity: 4 } },
  });
  const [across, up] = openWindow(solution);
  expect([across.min + across.max, across.max > 2 && across.max < 6, up.min < 0 && up.min > -0.5]).toEqual([
    0,
    true,
    true,
  ]);
  const svg = await plotSolution(solution, { field: 'strength' });
  expect(svg).not.toMatch(/<strip>|NaN/);
  // The field in the board is about 1 V/m, and the scale must not follow it to infinity at the edges.
  const labels = [...svg.match(/class="colour-bar".*/)[0].matchAll(/>([\d.]+)<\/text>/g)].map(([, text]) =>
    Number(text),
  );
  expect(Math.max(...labels)).toBeLessThanOrEqual(10);
  expect(Math.max(...labels)).toBeGreaterThanOrEqual(1);
});

it('gives units a prefix, slices their lines, and rounding no picture', async () => {
  const solution = await solveElectrostatics({
    mesh: box({ min: [0, 0, 0], max: [4e-6, 4e-6, 1e-6], cells: 1, shape: 'hexahedron' }),
    element: lagrange(2),
    frequency: 50,
    conductors: { zmin: { voltage: 0 }, zmax: { voltage: 2e4 } },
    materials: { all: { shape: slab([0, 0, 0], [1, 1, 1]), conductivity: 1e-9 } },
  });
  const slice = { axis: 'y', at: 1e-6 };
  const svg = await plotSolution(solution, { slice });
  expect(textOf(svg)).toMatch(/x \(µm\).*Re φ \(kV\).*within the slice/);
  for (const line of linesOf(svg)) expect(line.at(-1)[1] - line[0][1]).toBeGreaterThan(110);
  const imaginary = await plotSolution(solution, { slice, field: 'imaginary' });
  expect(textOf(imaginary.match(/class="colour-bar".*/)[0])).toMatch(/>0Im φ \(V\)/);
});

it('names quantities and axes', async () => {
  const materials = { lower: { shape: slab([0, 0], [1, 0.5]), conductivity: 1e-8 } };
  const lossy = await solveElectrostatics({ ...square, ...between, materials, frequency: 50 });
  expect(textOf(await plotSolution(lossy))).toMatch(/Re φ \(V\).*at t = 0.*50 Hz/);
  expect(textOf(await plotSolution(lossy, { field: 'imaginary' }))).toMatch(/Im φ/);
  const wire = { wire: { shape: slab([0.25, 0.25], [0.75, 0.75]), current: 1e6 } };
  const magnetic = await solveMagnetostatics({ ...square, materials: wire, boundaries: { '*': dirichlet(0) } });
  const svg = await plotSolution(magnetic, { field: 'strength' });
  expect(textOf(svg)).toContain('|B| (T)');
  // About a current towards the viewer B turns anticlockwise, which with y downwards is a negative area.
  for (const line of linesOf(svg).slice(1))
    expect(
      line.reduce(
        (area, [x, y], k) => area + x * line[(k + 1) % line.length][1] - y * line[(k + 1) % line.length][0],
        0,
      ),
    ).toBeLessThan(0);

  const plain = await solve({ ...square, coordinates: 'axisymmetric', source: 1, boundaries: { xmax: dirichlet(0) } });
  expect(await plotSolution(plain)).toMatch(/>r<.*>z</);
  await expect(plotSolution(plain, { field: 'imaginary' })).rejects.toThrow(/is real/);
  await expect(plotSolution(plain, { window: { min: [1, 0], max: [0, 1] } })).rejects.toThrow(/greater/);
  await expect(plotSolution(plain, { window: { min: [5, 5], max: [6, 6] } })).rejects.toThrow(/No part/);
  await expect(plotSolution(lossy, { field: 'strength', window: { min: [5, 5], max: [6, 6] } })).rejects.toThrow(
    /No part/,
  );
});
