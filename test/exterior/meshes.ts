import { box } from '../../src/index.js';
import { mapCell } from '../../src/mesh/cell-map.js';
import { boundarySides, sideCell, sideFacet } from '../../src/mesh/topology.js';
import { cellVertices, pointAt } from '../../src/mesh/mesh.js';
import { referenceCell } from '../../src/reference/cell.js';
import { createBasis, lagrange } from '../../src/reference/element.js';

/** A straight mesh carried through a map, and curved to some order. */
export function warped(mesh, map, order) {
  const d = mesh.dimension;
  const carry = (points) => Array.from({ length: points.length / d }, (_, q) => map([...pointAt(points, q, d)])).flat();
  const blocks = mesh.blocks.map((block) => {
    const { nodes } = createBasis(block.shape, lagrange(order));
    const all = Array.from({ length: block.count }, (_, c) => carry(mapCell(mesh, block.first + c, nodes!).points));
    return { ...block, curved: { order, nodes: Float64Array.from(all.flat()) } };
  });
  return { ...mesh, points: Float64Array.from(carry(mesh.points)), blocks };
}

/** Part of a ring of radii 1 and 2, with the sides xmin (inner), xmax (outer), ymin and ymax. */
export const sector = (from, to, cells, order) =>
  warped(
    box({ min: [1, from], max: [2, to], cells, shape: 'quadrilateral' }),
    ([r, angle]) => [r * Math.cos(angle), r * Math.sin(angle)],
    order,
  );

/** The shell between the spheres `inner` and `outer`, of radii 1 and 2, in 6n² hexahedra. */
export function shell(n, order) {
  const cube = box({ min: [-1, -1, -1], max: [1, 1, 1], cells: n, shape: 'hexahedron' });
  const faces = boundarySides(cube).map((side) =>
    referenceCell('hexahedron').facets[sideFacet(side)].map((k) => cellVertices(cube, sideCell(side))[k]),
  );
  const used = [...new Set(faces.flat())];
  const layer = (level) => faces.map((face) => face.map((v) => level * used.length + used.indexOf(v)));
  const [inner, outer] = [layer(0), layer(1)];
  const straight = {
    dimension: 3,
    points: Float64Array.from(
      [1, 2].flatMap((r) => used.flatMap((v) => [...pointAt(cube.points, v, 3)].map((x) => r * x))),
    ),
    blocks: [
      {
        shape: 'hexahedron',
        first: 0,
        count: faces.length,
        vertices: Int32Array.from(inner.flatMap((face, k) => [...face, ...outer[k]])),
      },
    ],
    groups: Object.entries({ inner, outer }).map(([name, rows]) => ({
      name,
      dimension: 2,
      width: 4,
      members: Int32Array.from(rows.flat()),
    })),
  };
  const round = (x) => {
    const radius = Math.max(...x.map(Math.abs));
    const spread = x.map((part) => Math.tan((part / radius) * (Math.PI / 4)));
    return spread.map((part) => (radius * part) / Math.hypot(...spread));
  };
  return warped(straight, round, order);
}
