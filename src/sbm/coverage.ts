// Vertex signs miss a feature smaller than a cell. So the true boundary is sampled on its own, and every sample must
// have a mapped point near it: otherwise its condition would silently go unheard.
import type { BoundaryPiece } from '../assembly/boundary-pieces.js';
import type { SideRule } from '../assembly/boundary-rule.js';
import type { CellPoints } from '../assembly/region.js';
import { formatPoint, InputError } from '../errors.js';
import type { BoundaryPoint } from '../geometry/shape.js';
import { dot, separation } from '../geometry/vector.js';
import { cellCentres, cellSize } from '../mesh/cell-map.js';
import { cellsNear, locate } from '../mesh/locate.js';
import { type Mesh, pointAt } from '../mesh/mesh.js';
import { isNearBoundary, isOnMeshBoundary, type Placement } from './depths.js';

/** Distances from a sample to the nearest mapped point, in cell sizes, that call for a warning and for a refusal. */
const [DOUBTFUL, UNHEARD] = [1.5, 4];

/** A mapped point speaks for a sample only if their normals do not oppose each other. */
const LEAST_AGREEMENT = -0.3;

export interface BoundarySample extends BoundaryPoint {
  readonly host: CellPoints;
}

/** The points of the boundary nearest to the centres of the cells around it, as far as they lie within the mesh. */
export function sampleBoundary(placement: Placement): BoundarySample[] {
  const { mesh, domain, sizes } = placement;
  const samples: BoundarySample[] = [];
  sizes.forEach((size, cell) => {
    if (!isNearBoundary(placement, cell)) return;
    const centre = pointAt(cellCentres(mesh), cell, mesh.dimension);
    const closest = domain.closest(centre, size);
    const host = closest && separation(closest.point, centre) < size && locate(mesh, closest.point);
    if (host && !isOnMeshBoundary(mesh, host.cell, host.reference)) samples.push({ ...closest, host });
  });
  return samples;
}

/** Refuses a boundary with a stretch that no side maps to, and returns a warning for one that is mapped to only from afar. */
export function checkCoverage(
  mesh: Mesh,
  sides: readonly SideRule[],
  pieces: readonly BoundaryPiece[],
  samples: readonly (BoundarySample & { piece: number; size: number })[],
): string[] {
  const d = mesh.dimension;
  const rulesOfCell = new Map<number, SideRule[]>();
  for (const rule of sides) rulesOfCell.set(rule.cell, [...(rulesOfCell.get(rule.cell) ?? []), rule]);

  const isHeard = ({ point, normal, piece, size }: (typeof samples)[number], reach: number): boolean =>
    cellsNear(mesh, point, reach * size).some((cell) =>
      rulesOfCell
        .get(cell)
        ?.some(({ mapped, pieces: mappedPieces }) =>
          mappedPieces.some(
            (other, q) =>
              separation(pointAt(mapped.points, q, d), point) < reach * Math.max(size, cellSize(mesh, cell)) &&
              (reach === UNHEARD
                ? pieces[other].part === pieces[piece].part
                : pieces[other].key === pieces[piece].key &&
                  dot(pointAt(mapped.normals, q, d), normal) > LEAST_AGREEMENT),
          ),
        ),
    );

  const doubtful = samples.filter((sample) => !isHeard(sample, 0.5) && !isHeard(sample, DOUBTFUL));
  if (doubtful.length === 0) return [];
  const unheard = doubtful.find((sample) => !isHeard(sample, UNHEARD));
  const { point, piece } = unheard ?? doubtful[0];
  const [name] = pieces[piece].names;
  const feature = `the boundary${name === undefined ? '' : ` "${name}"`} near ${formatPoint(point)}`;
  if (!unheard) return [`The mesh barely resolves ${feature}, and the solution there is unreliable. Refine the mesh.`];
  throw new InputError(
    `The domain is too fine for the mesh: ${feature} belongs to a feature smaller than the cells. Refine the mesh.`,
    {
      key: ['domain'],
    },
  );
}
