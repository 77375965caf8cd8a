// The values of a solution at the pixels of a picture, quickly enough to follow a drag. Each cell is sampled on a
// lattice and filled by linear interpolation, so that no pixel has to be located in the mesh.
import type { Mesh } from '../../mesh/mesh.js';
import type { PlanePanel } from '../../plot/panel.js';
import { finiteValues } from '../../plot/quantity.js';
import type { Embedding, Solution } from '../../problem/solution.js';
import type { View } from '../protocol.js';
import { Pixels } from './pixels.js';
import { lifted, type Plane, type Section, sectionsOf } from './section.js';

/** The spacing of samples in CSS pixels. An error has finer detail than the solution. */
const SPACING = { value: 5, error: 2.5 };
const HURRIED_SPACING = { value: 9, error: 5 };
/** The most divisions of a cell's side, in the plane and in space. */
const [MOST_DIVISIONS, MOST_SOLID_DIVISIONS] = [64, 20];

interface Sampling {
  readonly plane?: Plane;
  /** In pixels of the image. */
  readonly spacing: number;
}

function fillCells(
  pixels: Pixels,
  mesh: Mesh,
  { plane, spacing }: Sampling,
  sample: (cell: number, section: Section) => Float64Array,
): void {
  for (const block of mesh.blocks) {
    const sectionOf = sectionsOf(mesh, block, plane);
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      const size = pixels.visibleSize(sectionOf(cell, block.curved ? 6 : 1).flat);
      if (size === 0) continue;
      // Solid cells share one lattice, so that the cuts of curved neighbours meet.
      const divisions = plane && block.curved ? MOST_SOLID_DIVISIONS : Math.ceil(size / spacing);
      const section = sectionOf(cell, Math.min(divisions, plane ? MOST_SOLID_DIVISIONS : MOST_DIVISIONS));
      if (section.triangles.length > 0) pixels.fillTriangles(section.flat, sample(cell, section), section.triangles);
    }
  }
}

/** Clears what the active cells cover beyond the true domain, and returns what they leave of it. */
function trim(pixels: Pixels, { domain, background }: Embedding, { plane, spacing }: Sampling): number[] {
  const inside = pixels.mask((point) => domain.contains(plane ? point.toSpliced(plane.axis, 0, plane.level) : point));
  const { values } = pixels;
  for (let at = 0; at < values.length; at++) if (!inside[at]) values[at] = NaN;
  const gap = pixels.unfilled(inside);
  if (gap.length === 0) return gap;
  const meshed = new Pixels(pixels.panel, 'background');
  const isCurved = background.blocks.some(({ curved }) => curved);
  fillCells(meshed, background, { plane, spacing: isCurved ? spacing : Number.MAX_VALUE }, (_, { flat }) => flat);
  return gap.filter((at) => !Number.isNaN(meshed.values[at]));
}

/** By rows from the top, and NaN outside the domain. They last until the next call. A 3D solution needs a plane. */
export function fieldValues(solution: Solution, panel: PlanePanel, view: View, plane?: Plane): Float64Array {
  const { piecewise, embedding, farField, panels, exact, dimension } = solution;
  const shown = (values: Float64Array, points: Float64Array): Float64Array =>
    view.isError && exact ? finiteValues(exact, points, dimension).map((truth, q) => values[q] - truth) : values;
  const fine = view.density * (view.hurried ? HURRIED_SPACING : SPACING)[view.isError ? 'error' : 'value'];
  // With boundary elements, each sample is an integral over the whole boundary.
  const spacing = panels ? 2 * fine : fine;
  const pixels = new Pixels(panel, 'field');
  fillCells(pixels, piecewise.mesh, { plane, spacing }, (cell, { reference, points }) =>
    shown(piecewise.sample(cell, reference).values, points),
  );
  const fill = (places: readonly number[], beyond: boolean): void =>
    pixels.fillByBlocks(places, Math.round(spacing), (flat) => {
      const points = lifted(flat, plane);
      return shown(solution.evaluate(points, beyond).values, points);
    });
  if (embedding) fill(trim(pixels, embedding, { plane, spacing }), true);
  if (farField) {
    const { center, radius } = farField;
    const [x0, y0] = center.filter((_, axis) => axis !== plane?.axis);
    const depth = plane ? plane.level - center[plane.axis] : 0;
    // The straight sides of the drawn triangles stop a little short of the circle.
    const far = pixels.mask(([x, y]) => Math.hypot(x - x0, y - y0, depth) > 0.99 * radius);
    fill(pixels.unfilled(far), false);
  } else if (panels) fill(pixels.unfilled(), false);
  return pixels.values;
}
