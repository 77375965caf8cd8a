import { expect, test } from 'vitest';
import { box, dirichlet, EPS0, lagrange, open, solveElectrostatics } from '../../src/index.js';
import { formatGmsh } from '../../src/io/gmsh/write.js';
import { parseGmsh } from '../../src/io/gmsh/read.js';
import { cellCentres } from '../../src/mesh/cell-map.js';
import { shippedMesh, unitBox } from '../support.js';
import { derivative, disk, expectNear, K, plate, slab } from './cases.js';

/** A unit box through a Gmsh file, with a region for each quarter of its last axis. */
function inLayers(shape) {
  const mesh = unitBox(shape, 4);
  const d = mesh.dimension;
  const heights = cellCentres(mesh).filter((_, at) => at % d === d - 1);
  const regions = ['first', 'second', 'third'].map((name, k) => {
    const members = Int32Array.from(heights.keys()).filter((cell) => Math.floor(4 * heights[cell]) === k);
    return { name, dimension: d, width: 1, members };
  });
  return parseGmsh(Buffer.from(formatGmsh({ ...mesh, groups: [...mesh.groups, ...regions] })), 'layers.msh');
}

test.each([
  [
    'triangle',
    'y',
    [
      [5, 0],
      [0, 2],
    ],
  ],
  [
    'tetrahedron',
    'z',
    [
      [5, 1, 0],
      [1, 7, 0],
      [0, 0, 2],
    ],
  ],
])('regions of a Gmsh mesh of %s cells as a dielectric and a floating conductor', async (shape, axis, permittivity) => {
  const solution = await solveElectrostatics({
    mesh: inLayers(shape),
    element: lagrange(1),
    conductors: { [`${axis}min`]: { voltage: 0 }, third: { charge: 0 }, [`${axis}max`]: { voltage: 1 } },
    materials: { first: { permittivity } },
  });
  const D = EPS0 / (1 / 8 + 1 / 4 + 1 / 4);
  expectNear(solution.conductors[`${axis}max`].charge, D, 1e-12);
  expectNear(solution.conductors.third.voltage, 0.6, 1e-12);
  expectNear(solution.forces()[`${axis}min`].at(-1), (D * D) / (4 * EPS0), 1e-12);
  expect(solution.warnings).toEqual([]);
});

const plates = { element: lagrange(6), conductors: { ymin: { voltage: 0 }, ymax: { voltage: 1 } } };

test('a varying permittivity that touches both plates', async () => {
  const materials = { graded: { shape: slab([0, 0], [0.5, 1]), permittivity: '1 + x' } };
  const solution = await solveElectrostatics({ ...plates, mesh: unitBox('quadrilateral', 4), materials });
  expectNear(solution.conductors.ymax.charge, 1.125 * EPS0, 1e-12);
  expectNear(solution.forces().ymax[1], -0.5625 * EPS0, 1e-9);
  expect(solution.warnings).toEqual([]);
});

test.each([
  ['a layer', slab([-1, -1], [2, 0.4]), 4],
  ['a speck between all vertices', disk(0.3, 0.35, 0.02), 1],
])('%s that cuts through cells gets a warning', async (_, shape, count) => {
  const materials = { glass: { shape, permittivity: 2 } };
  const { warnings } = await solveElectrostatics({ ...plates, mesh: unitBox('quadrilateral', 4), materials });
  expect(warnings).toEqual([expect.stringContaining(`"glass" cuts through ${count} cell`)]);
});

test('a plate along edges, and a block of whole cells', async () => {
  const { conductors, warnings } = await solveElectrostatics({
    mesh: unitBox('quadrilateral', 4),
    element: lagrange(1),
    conductors: {
      foil: { shape: plate([0, 0.75], [1, 0.75]), voltage: 1 },
      block: { shape: slab([0, 0], [1, 0.25]), voltage: 0 },
    },
  });
  expectNear(conductors.foil.charge, 2 * EPS0, 1e-12);
  expectNear(conductors.block.charge, -2 * EPS0, 1e-12);
  expect(warnings).toEqual([]);
});

test('an eccentric wire in a pipe, both embedded', async () => {
  const capacitance = (offset) => (2 * Math.PI * EPS0) / Math.acosh((1 + 0.35 ** 2 - offset ** 2) / 0.7);
  const solution = await solveElectrostatics({
    mesh: box({ min: [-1.1, -1.1], max: [1.1, 1.1], cells: 14, shape: 'triangle' }),
    element: lagrange(5),
    domain: disk(0, 0, 1, 'pipe'),
    conductors: { pipe: { voltage: 0 }, wire: { shape: disk(0.2, 0, 0.35), voltage: 1 } },
  });
  expectNear(solution.conductors.wire.charge, capacitance(0.2), 1e-4);
  expectNear(solution.forces().wire[0], derivative(capacitance, 0.2) / 2, 1e-3);
});

test('a point charge in an applied field, in a ball that is open to all space', async () => {
  const solution = await solveElectrostatics({
    mesh: shippedMesh('ball.msh'),
    element: lagrange(3),
    boundaries: { sphere: open('kelvin') },
    pointCharges: [{ at: [0, 0, 0.2], charge: 1e-9 }],
    appliedField: [0, 0, 100],
  });
  expectNear(solution.value([60, 80, 0]), 1e-11 / K, 1e-2);
  expectNear(solution.energy(), -2e-8, 3e-2);
  expect(solution.warnings).toContainEqual(expect.stringMatching(/within a cell of a boundary/));
});

test('a conductor that meets a side at another potential gets a warning', async () => {
  const problem = { mesh: unitBox('quadrilateral', 2), element: lagrange(2), conductors: { ymax: { voltage: 1 } } };
  const lid = await solveElectrostatics({ ...problem, boundaries: { '*': dirichlet(0) } });
  expect(lid.warnings).toEqual([expect.stringMatching(/"ymax" touches .* infinite/)]);
  const ramp = await solveElectrostatics({ ...problem, boundaries: { '*': dirichlet('y') } });
  expectNear(ramp.conductors.ymax.charge, EPS0, 1e-12);
  expect(ramp.warnings).toEqual([]);
});
