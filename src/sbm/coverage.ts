// Vertex signs miss a feature smaller than a cell. So the true boundary is sampled on its own, and every sample must
// have a mapped point near it: otherwise its condition would silently go unheard.
import type { BoundaryPiece, BoundaryPieces } from '../assembly/boundary-pieces.js';
import type { SideRule } from '../assembly/boundary-rule.js';
import type { CellPoints } from '../assembly/region.js';
import { formatPoint, InputError } from '../errors.js';
import type { BoundaryPoint } from '../geometry/shape.js';
import { dot, separation, vectorAt } from '../geometry/vector.js';
import { cellSize } from '../mesh/cell-map.js';
import { locateFrom } from '../mesh/locate.js';
import { centreOf, isOnMeshBoundary, type Placement } from './depths.js';
import type { SurrogateMesh } from './surrogate-mesh.js';

/** Distances from a sample to the nearest mapped point, in cell sizes, that call for a warning and for a refusal. */
const [DOUBTFUL, UNHEARD] = [1.5, 4];

/** A mapped point speaks for a sample only if their normals do not oppose each other. */
const LEAST_AGREEMENT = -0.3;

export interface BoundarySample extends BoundaryPoint {
  readonly host: CellPoints;
  readonly piece: number;
  /** That of the host. */
  readonly size: number;
}

/** The points of the boundary nearest to the centres of the cells around it, as far as they lie within the mesh. */
export function sampleBoundary({ mesh, domain, sizes, near }: Placement, pieces: BoundaryPieces): BoundarySample[] {
  const samples: BoundarySample[] = [];
  for (let cell = 0; cell < near.length; cell++) {
    if (!near[cell]) continue;
    const size = sizes[cell];
    const centre = centreOf(mesh, cell);
    if (domain.region.exact && Math.abs(domain.distance(centre, size)) > size) continue;
    const closest = domain.closest(centre, size);
    const host = closest && separation(closest.point, centre) < size && locateFrom(mesh, cell, closest.point);
    if (!host || isOnMeshBoundary(mesh, host.cell, host.reference)) continue;
    const { point, normal, part } = closest;
    samples.push({ point, normal, part, host, piece: pieces.ofPart(part), size: sizes[host.cell] });
  }
  return samples;
}

/** Refuses a boundary with a stretch that no side maps to, and returns a warning for one that is mapped to only from afar. */
export function checkCoverage(
  { mesh, children, rimNear }: SurrogateMesh,
  sides: readonly SideRule[],
  pieces: readonly BoundaryPiece[],
  samples: readonly BoundarySample[],
): string[] {
  const d = mesh.dimension;
  const rulesOfCell = new Map<number, SideRule[]>();
  for (const rule of sides) rulesOfCell.set(rule.cell, [...(rulesOfCell.get(rule.cell) ?? []), rule]);

  const isHeardIn = (cell: number, { point, normal, piece, size }: BoundarySample, reach: number): boolean => {
    for (const { mapped, pieces: mappedPieces } of rulesOfCell.get(cell) ?? []) {
      const radius = reach * Math.max(size, cellSize(mesh, cell));
      for (let q = 0; q < mappedPieces.length; q++) {
        if (!(separation(vectorAt(mapped.points, q, d), point) < radius)) continue;
        const other = pieces[mappedPieces[q]];
        const agrees = (): boolean => dot(vectorAt(mapped.normals, q, d), normal) > LEAST_AGREEMENT;
        if (reach === UNHEARD ? other.part === pieces[piece].part : other.key === pieces[piece].key && agrees())
          return true;
      }
    }
    return false;
  };
  const isHeard = (sample: BoundarySample, reach: number): boolean =>
    rimNear(sample.point, reach * sample.size).some((cell) => isHeardIn(cell, sample, reach));

  // The first two tests only save time.
  const doubtful = samples.filter(
    (sample) =>
      !isHeardIn(children[sample.host.cell], sample, DOUBTFUL) && !isHeard(sample, 0.5) && !isHeard(sample, DOUBTFUL),
  );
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

/** A domain that holds the whole mesh is most often a slip of units. It is refused if that leaves no condition at all. */
export function checkReached(
  sides: readonly SideRule[],
  pieces: readonly BoundaryPiece[],
  keys: readonly string[],
): string[] {
  const isTaken = (test: (piece: BoundaryPiece) => boolean): boolean =>
    sides.some((rule) => rule.pieces.some((piece) => test(pieces[piece])));
  if (isTaken(({ part }) => part !== undefined)) return [];
  const finding = 'The domain covers the whole mesh, so its own boundary is never reached.';
  if (keys.length === 0 || isTaken(({ key }) => key !== undefined))
    return [`${finding} The problem is solved on the mesh.`];
  throw new InputError(`${finding} Check its size, its units and the sign of a level set.`, { key: ['domain'] });
}
