// Every row of the benchmark. To add one of our own, give it a name, a group, a label and a `prepare` that returns
// `{ solve }`, as the annulus does. `solve` is timed, and resolves to something with `dofs` and `errors()`.
import { readFileSync } from 'node:fs';
import { annulus, dirichlet, modal, solve } from 'lobatto';
import { onBox, onDisk, onGmshSquare, twoBodies } from './problems.js';

const [, script] = /```js\n(.*?)```/s.exec(readFileSync(new URL('../README.md', import.meta.url), 'utf8'));

const CELLS = {
  triangle: (n) => `${n}×${n}×2 triangles`,
  tetrahedron: (n) => `${n}³×6 tetrahedra`,
  hexahedron: (n) => `${n}³ hexahedra`,
};

/** The rows, at their real sizes or at tiny ones. */
export function benchRows(quick) {
  const size = (real, tiny) => (quick ? tiny : real);
  const boxRow = (group, name, shape, cells, order) => ({
    name,
    group,
    label: `${CELLS[shape](cells)}, order ${order}`,
    order,
    prepare: () => onBox(shape, cells, order),
  });
  const diskRow = (cells, fittedCells, order) => ({
    name: `disk-${order}`,
    group: 'methods',
    label: `Disk embedded in ${CELLS.triangle(cells)}, order ${order}`,
    prepare: () => onDisk(cells, order),
    fitted: () => onBox('triangle', fittedCells, order),
  });

  return [
    boxRow('peer', 'triangles-8', 'triangle', size(64, 4), 8),
    boxRow('peer', 'triangles-4', 'triangle', size(128, 8), 4),
    boxRow('peer', 'triangles-1', 'triangle', size(512, 32), 1),
    boxRow('peer', 'hexahedra-4', 'hexahedron', size(12, 2), 4),
    boxRow('peer', 'tetrahedra-4', 'tetrahedron', size(10, 2), 4),
    {
      name: 'gmsh-4',
      group: 'peer',
      label: `${size('39,296', '614')} Gmsh triangles, variable κ, order 4`,
      prepare: () => onGmshSquare(size(3, 0), 4),
    },

    diskRow(size(82, 8), size(64, 6), 8),
    diskRow(size(162, 16), size(128, 12), 4),
    {
      name: 'annulus',
      group: 'methods',
      label: 'Fourier annulus, κ = r, order 10',
      prepare: () => ({
        solve: () =>
          solve({
            mesh: annulus({ inner: 1, outer: 2, cells: size(100, 10), modes: size(1024, 16) }),
            element: modal(10),
            diffusion: 'r',
            exact: 'sin(2*pi*r) * cos(3*theta)',
            boundaries: { '*': dirichlet(0) },
          }),
      }),
    },
    ...[
      ['wires', "Boundary elements: Nagel's two wires", 'cartesian', 1],
      ['wires-4000', 'Boundary elements: two wires', 'cartesian', (4 * Math.PI) / size(446, 30)],
      ['spheres-4000', 'Boundary elements: two spheres', 'axisymmetric', (2 * Math.PI) / size(446, 30)],
    ].map(([name, label, coordinates, length]) => ({
      name,
      group: 'methods',
      label: `${label}, order 8 (error of the charge)`,
      prepare: () => twoBodies(coordinates, length),
    })),

    ...Object.entries(size({ 1: [64, 128, 256, 512], 4: [8, 16, 32, 64], 8: [4, 8, 16, 32] }, { 4: [4, 8] })).flatMap(
      ([order, sizes]) => sizes.map((n) => boxRow('curves', `curve-${order}-${n}`, 'triangle', n, Number(order))),
    ),

    boxRow('scale', 'scale-2d-1x', 'triangle', size(79, 3), 8),
    boxRow('scale', 'scale-2d-10x', 'triangle', size(250, 9), 8),
    boxRow('scale', 'scale-3d-1x', 'hexahedron', size(15, 2), 4),
    boxRow('scale', 'scale-3d-10x', 'hexahedron', size(32, 4), 4),

    { name: 'gemm', group: 'kernels', label: 'GEMM', sizes: size([96, 192, 384, 768], [96]) },
    boxRow('kernels', 'factor-2d', 'triangle', size(128, 8), 8),
    boxRow('kernels', 'factor-3d', 'hexahedron', size(12, 3), 4),

    { name: 'disk-cli', group: 'startup', args: ['dist/cli/main.js', 'solve', 'docs/examples/disk.yaml'] },
    {
      name: 'disk-library',
      group: 'startup',
      label: "The README's script",
      args: ['--input-type=module', '--eval', script],
    },
    { name: 'bare-node', group: 'startup', args: ['--eval', '0'] },
  ];
}
