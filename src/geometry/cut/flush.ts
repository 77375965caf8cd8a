import type { BoundaryPoint } from '../shape.js';
import { along, distanceToBounds, dot, minus } from '../vector.js';
import { RuleBuilder } from './builder.js';
import { CellMap } from './cell.js';
import { facets, innerPoint, type Patch, place } from './patch.js';
import { type FaceCutter, Scene } from './scene.js';
import type { GaussRule } from './sweep.js';

/** The cutters for a facet. A level set that lies along part of it gives way to two that vanish where that part ends. */
export function facetCutters(scene: Scene, flush: readonly FaceCutter[]): FaceCutter[] {
  return scene.cutters.flatMap((cutter) => {
    if (!flush.includes(cutter)) return [cutter];
    if (cutter.face.sheet.degree <= 2) return [];
    const excess = (sign: number) => (reference: Float64Array) => {
      const value = sign * cutter.at(reference);
      return value > cutter.flush ? value : -2 * cutter.flush;
    };
    return [1, -1].map((sign) => ({ ...cutter, at: excess(sign), noise: 0, slack: 0 }));
  });
}

/** The map of one of a cell's facets. */
function facetMap(cell: CellMap, facet: Patch): CellMap {
  const d = facet.origin.length;
  const map = (reference: ArrayLike<number>, point: Float64Array, jacobian: Float64Array): void => {
    point.set(cell.at(toCell(facet, reference)));
    facet.edges.forEach((edge, j) => cell.push(edge, []).forEach((x, i) => (jacobian[i * (d - 1) + j] = x / 2)));
  };
  return new CellMap({ dimension: d - 1, simplex: facet.simplex, affine: cell.cell.affine, map }, d);
}

function toCell(facet: Patch, reference: ArrayLike<number>): Float64Array {
  return place(
    facet,
    Array.from(reference, (r) => (r + 1) / 2),
    new Float64Array(facet.origin.length),
  );
}

/** The boundary at a point of a cell's facet, if one of the faces is there and the region is on the cell's side only. */
function ownBoundary(scene: Scene, flush: readonly FaceCutter[], reference: Float64Array): BoundaryPoint | undefined {
  const { region, map, tolerance } = scene;
  for (const cutter of flush) {
    const foot = scene.footOn(cutter, reference);
    if (!foot || distanceToBounds(foot.point, cutter.face.sheet.bounds) > Math.max(cutter.flush, tolerance)) continue;
    const outward = Math.sign(dot(foot.normal, map.push(minus(reference, innerPoint(map.domain)), [])));
    const normal = foot.normal.map((n) => outward * n + 0);
    const inside = (offset: number): boolean => region.inside(along(foot.point, offset, normal));
    if (inside(-2 * tolerance) && !inside(2 * tolerance)) return { point: foot.point, normal, part: cutter.face.part };
  }
  return undefined;
}

/** The facets of a cell along which faces lie, each with those faces. */
export function flushFacets(scene: Scene): { facet: Patch; flush: FaceCutter[] }[] {
  const candidates = scene.cutters.filter(({ degree }) => degree !== 2 || scene.map.cell.dimension === 1);
  if (candidates.length === 0) return [];
  return facets(scene.map.domain)
    .map((facet) => ({ facet, flush: candidates.filter((cutter) => scene.liesAlong(cutter, facet)) }))
    .filter(({ flush }) => flush.length > 0);
}

/** Adds to a cell's surface rule the boundary that lies along one of its facets. */
export function addFlushSurface(
  surface: RuleBuilder['surface'],
  scene: Scene,
  { facet, flush }: { facet: Patch; flush: FaceCutter[] },
  gauss: GaussRule,
): void {
  const side = new Scene(scene.region, facetMap(scene.map, facet), scene.ball);
  const lying = side.cutters.filter(({ face }) => flush.some((cutter) => cutter.face.sheet === face.sheet));
  const owned = (reference: Float64Array): boolean => ownBoundary(scene, flush, toCell(facet, reference)) !== undefined;
  const { volume } = new RuleBuilder(side, facetCutters(side, lying), gauss, owned);
  const m = facet.edges.length;
  volume.weights.forEach((weight, q) => {
    const reference = toCell(facet, volume.reference.slice(q * m, (q + 1) * m));
    const boundary = ownBoundary(scene, flush, reference);
    if (!boundary) return;
    surface.reference.push(...reference);
    surface.points.push(...boundary.point);
    surface.normals.push(...boundary.normal);
    surface.weights.push(weight);
    surface.parts.push(boundary.part);
  });
}
