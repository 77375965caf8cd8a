import { expect, test } from 'vitest';
import { dirichlet, InputError, levelSet, solveElectrostatics, sphere } from '../../src/index.js';
import { unitBox } from '../support.js';
import { AXISYMMETRIC, disk, fitted, plate, slab } from './cases.js';

const a = { shape: disk(0, 0, 1), voltage: 1 };
const square = { mesh: unitBox('quadrilateral', 4) };
const ball = (x, voltage) => ({ shape: sphere({ center: [x, 0.5, 0.5], radius: 0.22 }), voltage });
const glass = (permittivity) => ({ conductors: { a }, materials: { glass: { shape: disk(0, 0, 2), permittivity } } });

test.each([
  [
    { conductors: { a, b: { shape: disk(1, 0, 1), voltage: 0 } } },
    /^conductors\.b: It touches or overlaps .*"a".* 0 V against 1 V/,
  ],
  [{ conductors: { a, b: { shape: disk(2, 0, 1), voltage: 0 } } }, /^conductors\.b: It touches .* at \(1, /],
  [{ conductors: { a, b: { shape: disk(0, 0, 0.5), voltage: 0 } } }, /^conductors\.b: It touches or overlaps/],
  [{ conductors: { a, b: { shape: plate([0, 0], [3, 0]), charge: 0 } } }, /^conductors\.b: .*neither can float/],
  [
    { conductors: { a, b: { shape: levelSet({ value: (x, y) => (x - 1) ** 2 + y * y - 1 }), voltage: 0 } } },
    /^conductors\.b: It touches/,
  ],
  [{ domain: disk(0.5, 0, 1.2, 'can'), conductors: { a, can: { voltage: 0 } } }, /^conductors\.can: It touches/],
  [
    { ...square, conductors: { xmin: { voltage: 0 }, ymax: { voltage: 1 } } },
    /^conductors\.ymax: .*\(0, 1\).*dirichlet/,
  ],
  [{ mesh: unitBox('hexahedron', 6), conductors: { a: ball(0.3, 0), b: ball(0.7, 1) } }, /^conductors\.b: It touches/],
  [
    { ...square, conductors: { ymin: { voltage: 0 }, a: { ...a, shape: disk(0.5, 0.1, 0.3) } } },
    /^conductors\.a: It touches/,
  ],
  [
    {
      ...square,
      domain: disk(0.5, 0.5, 0.45, 'can'),
      conductors: { can: { voltage: 0 }, a: { ...a, shape: disk(0.7, 0.5, 0.3) } },
    },
    /^conductors\.a: It touches/,
  ],
  [{ groundPlane: -0.5, conductors: { a } }, /^conductors\.a: It touches the boundary "ground plane"/],
  [{ groundPlane: 2, conductors: { a } }, /^conductors\.a\.shape: .*above the ground/],
  [{ domain: disk(5, 0, 1), conductors: { a } }, /^conductors\.a: No part of its surface/],
  [glass(-2), /^materials\.glass\.permittivity: .*positive/],
  [glass(0), /^materials\.glass\.permittivity: .*positive/],
  [glass('x'), /^materials\.glass\.permittivity: .*positive.* at \(/],
  [
    glass([
      [1, 2],
      [2, 1],
    ]),
    /^materials\.glass\.permittivity: .*positive definite/,
  ],
  [
    glass([
      [2, 1],
      [0, 2],
    ]),
    /^materials\.glass\.permittivity\.0\.1: .*symmetric/,
  ],
  [
    { conductors: { a: { shape: a.shape, charge: 1e-18 } } },
    /^conductors\.a\.charge: The charges sum to 1e-18 C\/m. In the open plane/,
  ],
  [{ conductors: { a: { shape: a.shape, charge: 0 } }, pointCharges: [{ at: [2, 0], charge: 1 }] }, /sum to 1 C\/m/],
  [{ pointCharges: [{ at: [2, 0], charge: 1 }] }, /^pointCharges: The charges sum to 1 C\/m/],
  [{ ...square, chargeDensity: 2 }, /^chargeDensity: The charges sum to 2 C\/m. No flux can leave/],
  [{ ...AXISYMMETRIC, chargeDensity: 2 }, /^chargeDensity: .*does not die out/],
  [{ ...AXISYMMETRIC, conductors: { a: { ...a, shape: disk(-2, 0, 1) } } }, /^conductors\.a\.shape: .*r > 0/],
  [{ ...AXISYMMETRIC, conductors: { a: { ...a, shape: plate([0, 0], [0, 1]) } } }, /^conductors\.a\.shape: .*r > 0/],
  [{ ...AXISYMMETRIC, pointCharges: [{ at: [-1, 0], charge: 1 }] }, /^pointCharges\.0\.at: .*r < 0/],
  [{ ...AXISYMMETRIC, conductors: { a }, appliedField: [1, 0] }, /^appliedField: .*along the axis/],
  [{ conductors: { a }, pointCharges: [{ at: [0, 0], charge: 1 }] }, /^pointCharges\.0\.at: .*in the conductor "a"/],
  [{ conductors: { a: { ...a, charge: 0 } } }, /^conductors\.a: .*not both/],
  [{ conductors: { a: { shape: a.shape } } }, /^conductors\.a: Give the conductor a "voltage"/],
  [{ conductors: { a: { voltage: 1 } } }, /^conductors\.a: Give it a "shape"/],
  [{ conductors: { a: ball(0, 1) } }, /^conductors\.a\.shape: .*3D/],
  [{ ...square, conductors: { ymx: { voltage: 1 } } }, /^conductors\.ymx: .*"ymax"/],
  [
    { ...square, conductors: { ymax: { voltage: 1 } }, boundaries: { ymax: dirichlet(0) } },
    /^boundaries\.ymax: .*conductor already/,
  ],
  [{ ...square, materials: { glass: { permittivity: 2 } } }, /^materials\.glass: .*no region of the mesh/],
  [
    { ...square, conductors: { a: { ...a, shape: plate([0, 0.5], [0.6, 0.5]) } } },
    /^conductors\.a\.shape: .*along edges/,
  ],
  [
    { ...square, materials: { film: { shape: slab([0, 0], [1, 0.4]), surfaceCharge: 1 } } },
    /^materials\.film\.surfaceCharge: .*cuts/,
  ],
  [{ conductors: { a }, boundaries: { '*': dirichlet(0) } }, /^boundaries\.\*: .*fills all space/],
  [{}, /The problem is empty/],
])('fault %# is refused', async (problem, message) => {
  const error = await solveElectrostatics({ ...fitted(1, 2), ...problem }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('conductors at one voltage may overlap, but then have no capacitance matrix', async () => {
  const conductors = { a, b: { shape: disk(0, 1, 1), voltage: 1 } };
  const solution = await solveElectrostatics({ ...fitted(1, 4), ...AXISYMMETRIC, conductors });
  expect(solution.conductors.a.charge / solution.conductors.b.charge).toBeCloseTo(1, 3);
  await expect(solution.capacitance()).rejects.toThrow(/infinite/);
});

test('a lone wire at a voltage gets a warning', async () => {
  const { warnings } = await solveElectrostatics({ ...fitted(1, 2), conductors: { a } });
  expect(warnings).toEqual([expect.stringMatching(/no ground at infinity/)]);
});
