// The solution outside the rim, read from the copy.
import { sampleCell } from '../assembly/sampling.js';
import type { Space } from '../assembly/space.js';
import type { Vector } from '../geometry/shape.js';
import { along, dot, minus, separation } from '../geometry/vector.js';
import { mapCell } from '../mesh/cell-map.js';
import { locate, type Location } from '../mesh/locate.js';
import { cellCount } from '../mesh/mesh.js';
import { unmapCell } from '../mesh/unmap.js';
import { referenceCell } from '../reference/cell.js';
import type { Beyond } from './closure.js';
import type { Copy } from './copy.js';
import type { Rim } from './rim.js';

/** The linear function B = level + gradient · (x − centre), which u approaches far away. */
export interface Background {
  readonly level: number;
  readonly gradient: Vector;
}

/** A cell that shrinks to the centre has no Jacobian there, so it is read no nearer than this share of the radius. */
const NEAREST = 1e-10;

/** The place in the copy at a share ρ of the radius in some direction, if the walls leave that direction open. */
function locateImage(
  { centre, radius, misfit }: Rim,
  { alone, levels }: Copy,
  direction: Vector,
  rho: number,
): Location | undefined {
  const image = (share: number): number[] => along(centre, share * radius, direction);
  const [inner, core] = [levels[levels.length - 1], levels[levels.length - 2]];
  // The direction alone picks the cell near the centre, and in the gaps between the sides and the sphere.
  const safe = Math.min(Math.max(rho, (inner || core) / 2), 1 - 2 * misfit);
  const found = locate(alone, image(safe));
  if (!found || safe === rho) return found;
  const { cell, reference } = found;
  if (inner > 0 || rho > safe) return { cell, reference: unmapCell(alone, cell, Float64Array.from(image(rho))) };
  const last = reference.length - 1;
  reference[last] = 1 - ((1 - reference[last]) * Math.max(rho, NEAREST)) / safe;
  return found;
}

/** The copy holds V = B + v, and u(x) = B(x) + ρᵈ⁻² v(ρ²x), where ρ = a/|x| and d = 3 in a body of revolution. */
export function invertedSolution(
  rim: Rim,
  copy: Copy,
  space: Space,
  { level, gradient }: Background,
  plane: boolean,
): Beyond {
  const { mesh, centre, radius, misfit } = rim;
  const lastCell = cellCount(copy.alone) - 1;
  const inCopy = (u: Float64Array, { cell, reference }: Location): ReturnType<typeof sampleCell> =>
    sampleCell(space, u, { cell: copy.first + cell, reference });
  const valueAtCentre = (u: Float64Array): number => {
    const { shape } = copy.alone.blocks[copy.alone.blocks.length - 1];
    const corners = referenceCell(shape).vertices.map((corner) => Float64Array.from(corner));
    const gaps = corners.map((corner) => separation(mapCell(copy.alone, lastCell, corner).points, centre));
    return inCopy(u, { cell: lastCell, reference: corners[gaps.indexOf(Math.min(...gaps))] }).values[0];
  };
  return {
    cell: copy.first,
    farField: (u) => ({ center: centre, radius, value: (plane ? valueAtCentre(u) : level) - dot(gradient, centre) }),
    at(u, point) {
      const x = minus(point, centre);
      const distance = Math.hypot(...x);
      const [rho, direction] = [radius / distance, x.map((part) => part / distance)];
      const isOutside = rho < 1 - 2 * misfit || (rho < 1 + 2 * misfit + 1e-12 && !locate(mesh, point));
      const found = isOutside && locateImage(rim, copy, direction, rho);
      if (!found) return undefined;
      const { values, gradients } = inCopy(u, found);
      const v = values[0] - level - rho * radius * dot(gradient, direction);
      const slope = minus(gradients, gradient);
      const factor = plane ? 1 : rho;
      const radial = -2 * rho * rho * dot(slope, direction) - (plane ? 0 : v / distance);
      return {
        values: Float64Array.of(level + dot(gradient, x) + factor * v),
        gradients: Float64Array.from(
          slope,
          (part, k) => gradient[k] + factor * (rho * rho * part + radial * direction[k]),
        ),
      };
    },
  };
}
