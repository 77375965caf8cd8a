import type { Mesh, MeshGroup } from '../mesh/mesh.js';
import type { Piecewise } from '../problem/solution.js';
import { createBasis, lagrange, MAX_ORDER } from '../reference/element.js';
import { type RadialSpace, radiusAt } from './radial-space.js';
import type { SeriesField } from './series-field.js';

/** The group of edges that lie between radial elements. The other edges of the mesh are no part of the method. */
export const ELEMENT_RINGS = 'rings between radial elements';

/** With a third of a wavelength to a sector, this order follows the highest wave number to ten digits. */
const ANGULAR_ORDER = 10;

/** The least order that follows an arc of this angle to twelve digits: the error is 2 (angle/4)ⁿ⁺¹ / (n + 1)!. */
function geometricOrder(angle: number): number {
  let order = 1;
  for (let error = (angle / 4) ** 2; error > 1e-12; error *= angle / 4 / (order + 1)) order++;
  return Math.max(2, order);
}

/** Curved quadrilaterals, sector by sector within each radial cell. Reference axis 0 runs outwards. */
function sectorMesh({ cells, outer }: RadialSpace, sectors: number): Mesh {
  const angle = (2 * Math.PI) / sectors;
  const order = geometricOrder(angle);
  const reference = createBasis('quadrilateral', lagrange(order)).nodes as Float64Array;
  const vertex = (ring: number, sector: number): number => ring * sectors + (sector % sectors);
  const count = cells.length * sectors;
  const points = new Float64Array(2 * (count + sectors));
  const vertices = new Int32Array(4 * count);
  const nodes = new Float64Array(count * reference.length);
  for (let sector = 0; sector < sectors; sector++) {
    const directions = reference.map((_, at) =>
      (at % 2 ? Math.sin : Math.cos)(angle * (sector + (1 + reference[at | 1]) / 2)),
    );
    for (let ring = 0; ring <= cells.length; ring++) {
      for (let i = 0; i < 2; i++) points[2 * vertex(ring, sector) + i] = (cells[ring]?.from ?? outer) * directions[i];
      if (ring === cells.length) break;
      const own = vertex(ring, sector);
      vertices.set([own, vertex(ring + 1, sector), vertex(ring + 1, sector + 1), vertex(ring, sector + 1)], 4 * own);
      for (let at = 0; at < reference.length; at++) {
        nodes[own * reference.length + at] = radiusAt(cells[ring], reference[at & ~1]) * directions[at];
      }
    }
  }
  const circles = (name: string, first: number, rings: number): MeshGroup => ({
    name,
    dimension: 1,
    width: 2,
    members: new Int32Array(2 * rings * sectors).map((_, at) =>
      vertex(first + Math.floor(at / (2 * sectors)), (at + 1) >> 1),
    ),
  });
  return {
    dimension: 2,
    points,
    blocks: [{ shape: 'quadrilateral', first: 0, count, vertices, curved: { order, nodes } }],
    groups: [circles('inner', 0, 1), circles('outer', cells.length, 1), circles(ELEMENT_RINGS, 1, cells.length - 1)],
  };
}

/** The field on a mesh with enough sectors for the wave numbers that matter in it. */
export function annulusPiecewise(field: SeriesField): Piecewise {
  const { space } = field;
  const sectors = 4 * Math.max(4, Math.ceil((3 * field.bandwidth(1e-10)) / 4));
  return {
    mesh: sectorMesh(space, sectors),
    order: Math.min(MAX_ORDER.quadrilateral, Math.max(ANGULAR_ORDER, space.order)),
    sample(cell, reference) {
      const radial = space.cells[Math.floor(cell / sectors)];
      const count = reference.length / 2;
      const result = { values: new Float64Array(count), gradients: new Float64Array(2 * count) };
      // Points on the same ring share most of the work.
      const outwards = Array.from(result.values.keys()).sort((a, b) => reference[2 * a] - reference[2 * b]);
      outwards.forEach((q, place) => {
        const along = reference[2 * q];
        if (place === 0 || along !== reference[2 * outwards[place - 1]]) field.moveTo(radial, radiusAt(radial, along));
        const angle = (2 * Math.PI * ((cell % sectors) + (1 + reference[2 * q + 1]) / 2)) / sectors;
        field.sum(Math.cos(angle), Math.sin(angle), result, q);
      });
      return result;
    },
  };
}
