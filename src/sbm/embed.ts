import { BoundaryPieces } from '../assembly/boundary-pieces.js';
import { isFitted, sidePoints } from '../assembly/boundary-rule.js';
import { leastOutside, nearestCells, type Region } from '../assembly/region.js';
import { InputError } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import { lazy } from '../memo.js';
import { locate } from '../mesh/locate.js';
import { type Mesh } from '../mesh/mesh.js';
import { boundarySides } from '../mesh/topology.js';
import type { Enforcement } from '../problem/conditions.js';
import { activeCells } from './active-cells.js';
import { checkCoverage, sampleBoundary } from './coverage.js';
import { place } from './depths.js';
import { withoutIslands } from './islands.js';
import { Owners } from './owners.js';
import { type Embedded, shiftedSides } from './shifted-sides.js';
import { pointWithin } from './surrogate-mesh.js';
import { surfacePatches, trueQuadrature } from './true-quadrature.js';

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
  const samples = sampleBoundary(placement).map((sample) => ({
    ...sample,
    piece: pieces.ofPart(sample.part),
    size: placement.sizes[sample.host.cell],
  }));
  const warnings = checkCoverage(surrogate.mesh, sides, pieces.list, samples);
  const owners = new Owners(placement, surrogate);
  const checkpoints = samples.flatMap(({ host, point, normal, piece }) =>
    surfacePatches(owners, host.cell, [piece], {
      reference: host.reference,
      points: Float64Array.from(point),
      normals: Float64Array.from(normal),
      weights: Float64Array.of(1),
    }),
  );
  const largest = lazy(() => placement.sizes.reduce((a, b) => Math.max(a, b)));

  return {
    mesh: surrogate.mesh,
    background,
    pieces: pieces.list,
    sides,
    checkpoints,
    warnings,
    parent: (cell) => surrogate.parents[cell],
    quadrature: lazy(() => trueQuadrature(embedded, owners, sides, warnings)),
    locate(point, beyond) {
      const host = beyond || domain.contains(point) ? locate(background, point) : undefined;
      if (!host)
        return beyond ? leastOutside(surrogate.mesh, nearestCells(surrogate.mesh, point, largest()), point) : undefined;
      const { cells, reference } = owners.of(host, Float64Array.from(point));
      return cells[0] < 0 ? undefined : { cell: cells[0], reference };
    },
  };
}
