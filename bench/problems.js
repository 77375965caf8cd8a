// The problems that both programs solve: u = ∏ sin 3πxᵢ on the unit square or cube, with u = 0 on its boundary.
// Each function does the untimed preparation, and returns `solve` for us and `peer`, the same problem for fenics.py.
import { fileURLToPath } from 'node:url';
import { box, circle, createMesh, dirichlet, EPS0, lagrange, refine, solve, solveElectrostatics } from 'lobatto';
import { readMesh } from 'lobatto/node';

const DIMENSIONS = { triangle: 2, tetrahedron: 3, hexahedron: 3 };

function sines(dimension) {
  const exact = ['x', 'y', 'z']
    .slice(0, dimension)
    .map((axis) => `sin(3*pi*${axis})`)
    .join(' * ');
  return { exact, source: `${9 * dimension} * pi^2 * ${exact}`, boundaries: { '*': dirichlet(0) } };
}

function unitBox(shape, cells) {
  const corner = (value) => Array(DIMENSIONS[shape]).fill(value);
  return box({ min: corner(0), max: corner(1), cells, shape });
}

/** On a box with so many divisions along each axis. */
export function onBox(shape, cells, order) {
  const problem = () => ({ mesh: unitBox(shape, cells), element: lagrange(order), ...sines(DIMENSIONS[shape]) });
  return { problem, solve: () => solve(problem()), peer: { shape, cells, order } };
}

/** With κ = 1 + x² + y², on a refined Gmsh mesh. Both programs begin from the same arrays of points and cells. */
export async function onGmshSquare(refinements, order) {
  const coarse = await readMesh(fileURLToPath(new URL('../meshes/square.msh', import.meta.url)));
  const { points, blocks } = refine(coarse, refinements);
  const { shape, vertices } = blocks[0];
  const { exact, boundaries } = sines(2);
  return {
    solve: () =>
      solve({
        mesh: createMesh({ dimension: 2, points, cells: [{ shape, vertices }] }),
        element: lagrange(order),
        diffusion: '1 + x^2 + y^2',
        exact,
        boundaries,
      }),
    peer: { shape, order, points: [...points], vertices: [...vertices], variable: true },
  };
}

/** Two wires or spheres of radius 1, 2.5 apart, at ±1 V, by boundary elements. The error is that of the charge. */
export function twoBodies(coordinates, size) {
  const u = Math.acosh(1.25);
  const images = Array.from({ length: 60 }, (_, n) => Math.sinh(u) / Math.sinh((n + 1) * u));
  const exact = 2 * Math.PI * EPS0 * (coordinates === 'cartesian' ? 1 / u : 2 * images.reduce((a, b) => a + b));
  const body = (y, voltage) => ({ shape: circle({ center: [0, y], radius: 1 }), voltage });
  return {
    async solve() {
      const conductors = { lower: body(0, 1), upper: body(2.5, -1) };
      const problem = { method: 'boundary-element', coordinates, mesh: { size }, element: lagrange(8), conductors };
      const solution = await solveElectrostatics(problem);
      return { ...solution, errors: () => ({ l2: Math.abs(solution.conductors.lower.charge / exact - 1) }) };
    },
  };
}

/** On a disk embedded in a box of triangles, with the exact solution's values on its rim. */
export const onDisk = (cells, order) => ({
  solve: () =>
    solve({
      mesh: unitBox('triangle', cells),
      domain: circle({ center: [0.5, 0.5], radius: 0.45, name: 'rim' }),
      element: lagrange(order),
      ...sines(2),
      boundaries: { rim: dirichlet('exact') },
    }),
});
