import { BoundaryPieces } from '../assembly/boundary-pieces.js';
import { isFitted, sidePoints } from '../assembly/boundary-rule.js';
import { leastOutside, nearestCells, type Region, type SurfacePatch } from '../assembly/region.js';
import { InputError } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import { lazy } from '../memo.js';
import { locate } from '../mesh/locate.js';
import { type Mesh } from '../mesh/mesh.js';
import { boundarySides } from '../mesh/topology.js';
import type { Enforcement } from '../problem/conditions.js';
import { concatenate, placesByLabel } from '../problem/places.js';
import { activeCells } from './active-cells.js';
import { type BoundarySample, checkCoverage, checkReached, sampleBoundary } from './coverage.js';
import { place } from './depths.js';
import { withoutIslands } from './islands.js';
import { Owners } from './owners.js';
import { type Embedded, shiftedSides } from './shifted-sides.js';
import { pointWithin } from './surrogate-mesh.js';
import { surfacePatches, trueQuadrature } from './true-quadrature.js';

function checkpointsOf(owners: Owners, samples: readonly BoundarySample[]): SurfacePatch[] {
  const patches: SurfacePatch[] = [];
  placesByLabel(samples.map(({ host }) => host.cell)).forEach((places, host) => {
    const own = places.map((k) => samples[k]);
    const rule = {
      reference: concatenate(own.map((sample) => sample.host.reference)),
      points: concatenate(own.map(({ point }) => point)),
      normals: concatenate(own.map(({ normal }) => normal)),
      weights: new Float64Array(own.length).fill(1),
    };
    patches.push(
      ...surfacePatches(
        owners,
        host,
        own.map(({ piece }) => piece),
        rule,
      ),
    );
  });
  return patches;
}

/** The region of a domain that is embedded in a mesh. `keys` are those of the problem's `boundaries`. */
export function embed(
  background: Mesh,
  domain: Shape,
  order: number,
  keys: readonly string[],
  enforce: Enforcement,
): Region {
  const pieces = new BoundaryPieces(background, domain.parts, keys);
  const placement = place(background, domain);
  const surrogate = withoutIslands(placement, activeCells(placement, enforce));
  const embedded: Embedded = { placement, surrogate, pieces, enforce, gaussPoints: sidePoints(background, order) };
  const overhangs = boundarySides(background).some((side) => pointWithin(placement, side));
  const sides = shiftedSides(embedded, overhangs);
  if (enforce.form === 'strong' && !sides.every(isFitted)) {
    const reason =
      'A shifted boundary cannot be enforced strongly. Leave "form" out, and the fitted sides alone will be.';
    throw new InputError(reason, { key: ['enforce', 'form'] });
  }
  const samples = sampleBoundary(placement, pieces);
  const warnings = checkCoverage(surrogate, sides, pieces.list, samples);
  if (samples.length === 0) warnings.push(...checkReached(sides, pieces.list, keys));
  const owners = new Owners(placement, surrogate);
  const checkpoints = checkpointsOf(owners, samples);
  const largest = lazy(() => placement.sizes.reduce((a, b) => Math.max(a, b)));

  return {
    mesh: surrogate.mesh,
    background,
    pieces: pieces.list,
    sides,
    checkpoints,
    warnings,
    parent: (cell) => surrogate.parents[cell],
    quadrature: lazy(() => {
      try {
        return trueQuadrature(embedded, owners, sides, warnings);
      } catch (error) {
        throw error instanceof InputError && !error.place.key ? error.at({ key: ['domain'] }) : error;
      }
    }),
    locate(point, beyond) {
      const host = beyond || domain.contains(point) ? locate(background, point) : undefined;
      if (!host)
        return beyond ? leastOutside(surrogate.mesh, nearestCells(surrogate.mesh, point, largest()), point) : undefined;
      const { cells, reference } = owners.of(host, Float64Array.from(point));
      return cells[0] < 0 ? undefined : { cell: cells[0], reference };
    },
  };
}
