// Dorny, "Finite-difference approximation of the exterior problem for Poisson's equation". Inversion in the rim turns
// the space outside into a second ball, in which the solution is harmonic too. The two balls are solved as one body.
import { fittedRule, sidePoints, type SideRule } from '../assembly/boundary-rule.js';
import type { Region } from '../assembly/region.js';
import { basisRuns } from '../assembly/space.js';
import { InputError } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { dot, minus, norm, separation } from '../geometry/vector.js';
import { blockOf } from '../mesh/mesh.js';
import { boundarySides, sideCell, sideFacet } from '../mesh/topology.js';
import { type Equation, mapEquation } from '../problem/equation.js';
import { constantField, type Field, functionField, valuesOf } from '../problem/field.js';
import { pick } from '../problem/places.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import type { Exterior, OpenDomain } from './closure.js';
import { type Copy, meshCopy } from './copy.js';
import { type Background, invertedSolution } from './inversion.js';
import { uniformMedium } from './medium.js';
import { fitRim, isMirrored, type Rim } from './rim.js';
import { normalOf, placeOf, refuseSide, replaceKind, ridgeName, sidesOfKind, sideVertices } from './sides.js';

/** A rim that is round to this share of its radius costs no digits that matter. */
const ROUND = 1e-9;

/** A field that has one value throughout the copy. The problem's own data are never evaluated there. */
function withCopy(field: Field, { first }: Copy, value: number): Field {
  if (field.constant === value) return field;
  return {
    evaluate(sample, out) {
      const { dimension, points, cellOf } = sample;
      if (!cellOf) return field.evaluate(sample, out);
      const places: number[] = [];
      for (let q = 0; q < out.length; q++) if (cellOf(q) < first) places.push(q);
      if (places.length === out.length) return field.evaluate(sample, out);
      out.fill(value);
      if (places.length === 0) return;
      const inside = { dimension, points: pick(points, places, dimension), cellOf: (k: number) => cellOf(places[k]) };
      valuesOf(field, inside).forEach((entry, k) => (out[places[k]] = entry));
    },
  };
}

function gluedEquation(equation: Equation, copy: Copy, kappa: number): Equation {
  const stride = Math.sqrt(equation.diffusion.length) + 1;
  const { diffusion } = mapEquation(equation, (field) =>
    withCopy(field, copy, equation.diffusion.indexOf(field) % stride === 0 ? kappa : 0),
  );
  return { diffusion, reaction: withCopy(equation.reaction, copy, 0), source: withCopy(equation.source, copy, 0) };
}

/** The region with the rim as a surface between cells, and with the walls continued through the copy. */
function gluedRegion({ region, conditions }: OpenDomain, rim: Rim, copy: Copy, order: number): Region {
  const { glued, first, above } = copy;
  const images = boundarySides(glued).flatMap((side): SideRule[] => {
    if (sideCell(side) < first) return [];
    const corners = sideVertices(glued, { cell: sideCell(side), facet: sideFacet(side) });
    const wall = rim.walls.get(ridgeName([...new Set(corners.map(above))].filter((v) => v >= 0)));
    if (!wall || conditions[wall.pieces[0]].kind !== 'dirichlet') return [];
    return [fittedRule(glued, side, sidePoints(glued, order), wall.pieces[0])];
  });
  return {
    ...region,
    pieces: region.pieces.map((piece, k) => (conditions[k].opening ? { ...piece, interior: true } : piece)),
    // A surface between cells is listed twice, and each listing takes half of its terms.
    sides: [...region.sides, ...rim.sides, ...images],
  };
}

/** Refuses walls on which the applied field alone would not meet the conditions all the way out. */
function backgroundOf(region: Region, rim: Rim, conditions: readonly ResolvedCondition[]): Background {
  const { sides, centre, walls } = rim;
  const gradientOf = ({ pieces }: SideRule): Vector =>
    conditions[pieces[0]].opening?.appliedGradient ?? centre.map(() => 0);
  const gradient = gradientOf(sides[0]);
  const odd = sides.find((rule) => separation(gradientOf(rule), gradient) > 0);
  if (odd) throw refuseSide(region, odd, 'All parts of a "kelvin" boundary must have the same appliedGradient.');
  let level: number | undefined;
  for (const wall of walls.values()) {
    const { kind, value, flux } = conditions[wall.pieces[0]];
    const refuse = (need: string): InputError =>
      refuseSide(
        region,
        wall,
        `The boundary near ${placeOf(wall)} meets the "kelvin" boundary and goes on for ever, so ${need}.`,
      );
    const fixed = kind === 'dirichlet' && value.constant !== undefined;
    if (!fixed && (kind !== 'neumann' || flux.constant !== 0)) throw refuse('it needs a constant value or zero flux');
    if (fixed && value.constant !== (level ??= value.constant))
      throw refuse(`it needs the same value as the others that do, ${level}`);
    const normal = normalOf(wall);
    const across = dot(gradient, normal);
    const stray = fixed
      ? separation(
          gradient,
          normal.map((part) => across * part),
        )
      : Math.abs(across);
    if (stray > 1e-7 * norm(gradient))
      throw refuse(`the applied gradient must be ${fixed ? 'normal' : 'parallel'} to it`);
  }
  return { gradient, level: level ?? dot(gradient, centre) };
}

/** The fluxes into the rim from both balls sum to 2κ g·n − (d − 2)(κ/a)(u − B). */
function rimCondition(
  { centre, radius }: Rim,
  { level, gradient }: Background,
  kappa: number,
  plane: boolean,
): ResolvedCondition {
  return {
    kind: 'robin',
    epsilon: constantField(plane ? Infinity : radius / kappa),
    value: functionField((...place) => level + dot(gradient, minus(place.slice(0, centre.length), centre))),
    flux: functionField((...place) => 2 * kappa * dot(gradient, place.slice(3))),
  };
}

function roundnessWarnings({ region }: OpenDomain, { sides, misfit, vertexMisfit }: Rim, order: number): string[] {
  const isFaceted = sides.some(({ cell }) => (blockOf(region.mesh, cell).curved?.order ?? 1) < order);
  if ((isFaceted ? misfit : vertexMisfit) <= ROUND) return [];
  const mend = isFaceted
    ? `Curve its cells to order ${order}, or make them smaller.`
    : 'Place its vertices more exactly.';
  return [
    `The "kelvin" boundary is round only to ${misfit.toPrecision(2)} of its radius, and the solution near it may be no more accurate. ${mend}`,
  ];
}

export function kelvinExterior(domain: OpenDomain): Exterior {
  const { region, element, setting } = domain;
  const rim = fitRim(domain, sidesOfKind(domain, 'kelvin'));
  const [{ basis }] = basisRuns(region.mesh, element);
  if (Array.isArray(element.order))
    throw new InputError('With a "kelvin" boundary, give one order for all axes.', { key: ['element', 'order'] });
  const simplices = basis.shape !== 'hexahedron' && basis.family !== 'wang-ball';
  const copy = meshCopy(rim, {
    simplices,
    graded: isMirrored(domain, rim) ? 0 : Math.min(2 * basis.order, 16),
  });
  const glued = gluedRegion(domain, rim, copy, basis.order);
  const warnings = roundnessWarnings(domain, rim, basis.order);
  const plane = setting === 'plane';
  return {
    mesh: copy.glued,
    collapsed: !simplices,
    close({ space, equation, conditions }) {
      const kappa = uniformMedium(region, equation, rim.sides, 'kelvin');
      const background = backgroundOf(region, rim, conditions);
      return {
        region: glued,
        equation: gluedEquation(equation, copy, kappa),
        conditions: replaceKind(conditions, 'kelvin', () => rimCondition(rim, background, kappa, plane)),
        beyond: invertedSolution(rim, copy, space, background, plane),
        warnings: () => warnings,
      };
    },
  };
}
