import { RuleBuilder } from './cut/builder.js';
import { CellMap, type CutCell, type CutFacet } from './cut/cell.js';
import { addFlushSurface, facetCutters, flushFacets } from './cut/flush.js';
import { Scene } from './cut/scene.js';
import type { GaussRule } from './cut/sweep.js';
import type { Shape } from './shape.js';
import { roundOff } from './vector.js';

export type { CutCell, CutFacet };

export type CutKind = 'inside' | 'outside' | 'cut';

/** Interleaved reference points, with physical weights. */
export interface InnerRule {
  readonly reference: Float64Array;
  readonly weights: Float64Array;
}

export interface CutRule {
  readonly kind: CutKind;
  /** The work ran out before the rule converged, as it does along an edge of a level set in space. */
  readonly rough: boolean;
  /** For the cell's part of the region. Empty unless the cell is cut. */
  readonly volume: InnerRule;
  /** For the cell's part of the boundary. */
  readonly surface: InnerRule & {
    readonly points: Float64Array;
    /** Outward unit normals. */
    readonly normals: Float64Array;
    readonly parts: Int32Array;
    /** 1 where the boundary lies along a facet of the cell. Only the cell on the inner side has such points. */
    readonly onFacet: Uint8Array;
  };
}

/** For a facet's part of the region. Empty unless the facet is cut. */
export interface CutFacetRule extends InnerRule {
  readonly kind: CutKind;
}

const NONE = new Float64Array(0);
const EMPTY: InnerRule = { reference: NONE, weights: NONE };
const NO_SURFACE = { ...EMPTY, points: NONE, normals: NONE, parts: new Int32Array(0), onFacet: new Uint8Array(0) };

/** The faces near a cell; or, if the boundary is nowhere near, the side that the cell is on. */
function look({ region }: Shape, cell: CutCell, spaceDimension: number): Scene | CutKind {
  const map = new CellMap(cell, spaceDimension);
  const ball = map.enclose(map.domain);
  const reach = 1.25 * ball.radius + roundOff(ball.center, region.magnitude || 1e-100);
  const clearance = region.clearance(ball.center, reach);
  if (Math.abs(clearance) < reach) return new Scene(region, map, ball);
  return clearance < 0 ? 'inside' : 'outside';
}

function innerRule({ kind, volume }: RuleBuilder): InnerRule {
  return kind === 'cut'
    ? { reference: new Float64Array(volume.reference), weights: new Float64Array(volume.weights) }
    : EMPTY;
}

/**
 * Rules with positive weights for the parts of a cell that lie in a shape and on its boundary. Their error falls
 * exponentially with the number of points of `gauss`, a Gauss rule on [−1, 1].
 */
export function cutQuadrature(shape: Shape, cell: CutCell, gauss: GaussRule): CutRule {
  const scene = look(shape, cell, cell.dimension);
  if (typeof scene === 'string') return { kind: scene, rough: false, volume: EMPTY, surface: NO_SURFACE };
  const sides = flushFacets(scene);
  // What is counted with a facet must not be found again just inside it.
  const cutters = scene.cutters.map((cutter) =>
    sides.some(({ flush }) => flush.includes(cutter))
      ? { ...cutter, noise: cutter.flush, slack: cutter.flush }
      : cutter,
  );
  const built = new RuleBuilder(scene, cutters, gauss, (reference) => shape.region.inside(scene.map.at(reference)));
  const { kind, surface } = built;
  const within = surface.weights.length;
  for (const side of sides) addFlushSurface(surface, scene, side, gauss);
  return {
    kind,
    rough: built.rough,
    volume: innerRule(built),
    surface: {
      reference: new Float64Array(surface.reference),
      points: new Float64Array(surface.points),
      normals: new Float64Array(surface.normals),
      weights: new Float64Array(surface.weights),
      parts: new Int32Array(surface.parts),
      onFacet: new Uint8Array(surface.weights.length).fill(1, within),
    },
  };
}

/** A rule for the part of a mesh facet that lies in a shape or on its boundary. */
export function cutFacet(shape: Shape, facet: CutFacet, gauss: GaussRule): CutFacetRule {
  const scene = look(shape, facet, facet.spaceDimension);
  if (typeof scene === 'string') return { kind: scene, ...EMPTY };
  const flush = scene.cutters.filter((cutter) => scene.liesAlong(cutter, scene.map.domain));
  const inside = (reference: Float64Array): boolean => {
    for (const cutter of flush) {
      const foot = scene.footOn(cutter, reference);
      if (foot) return shape.contains(foot.point);
    }
    return shape.region.inside(scene.map.at(reference));
  };
  const built = new RuleBuilder(scene, facetCutters(scene, flush), gauss, inside);
  return { kind: built.kind, ...innerRule(built) };
}
