// Conditions from the expansion of u in decaying harmonics about an origin, after Biswas, Singh and Kumar, "Boundary
// conditions for the solution of the 3-dimensional Poisson equation in open metallic enclosures".
import type { SideRule } from '../assembly/boundary-rule.js';
import type { Coupling } from '../assembly/coupling.js';
import { sampleCell } from '../assembly/sampling.js';
import type { Space } from '../assembly/space.js';
import { formatPoint } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { dot, minus, separation } from '../geometry/vector.js';
import { solidHarmonics } from '../green/harmonics.js';
import { leastSquaresFit } from '../green/least-squares.js';
import { product, transpose } from '../linalg/row-major.js';
import { meshBounds } from '../mesh/describe.js';
import { pointAt } from '../mesh/mesh.js';
import { constantField, type Field, type Sample } from '../problem/field.js';
import { DEFAULT_LMAX, type Opening } from '../problem/open.js';
import { concatenate } from '../problem/places.js';
import { dotAt } from '../problem/solution-parts.js';
import type { Exterior, OpenDomain } from './closure.js';
import { connectedFaces, faceOf, weighted } from './face.js';
import { uniformMedium } from './medium.js';
import { checkFitted, isFlat, placeOf, refuseSide, replaceKind, sidesOfKind, wallsAround } from './sides.js';

/** In the plane, a net flux above this share of all flux shows that u does not decay. */
const NET_FLUX = 0.05;
/** On a flat face, harmonics whose values all but cancel may have any flux. The fit counts flux with this weight. */
const DAMPING = 0.1;

function originOf({ region, setting }: OpenDomain, { origin }: Opening): Vector {
  if (origin) return origin;
  const { min, max } = meshBounds(region.background);
  return min.map((low, k) => (setting === 'axisymmetric' && k === 0 ? 0 : (low + max[k]) / 2));
}

/** −∂ₙu/u for u = ρ⁻ᵖ, at points of a boundary. */
function decayRates(origin: Vector, power: number, { points, normals }: Omit<Sample, 'dimension'>): Float64Array {
  const d = origin.length;
  return new Float64Array(points.length / d).map((_, q) => {
    const x = minus(pointAt(points, q, d), origin);
    return (power * dot(x, pointAt(normals as Float64Array, q, d))) / dot(x, x);
  });
}

/** The power of the first term that the condition leaves out or, for `abc1`, of the one that it keeps. */
const powerOf = ({ setting }: OpenDomain, { kind, lmax = DEFAULT_LMAX }: Opening): number =>
  kind === 'abc1' ? 1 : lmax + (setting === 'plane' ? 1 : 2);

/**
 * With Σ cₖHₖ the least-squares fit of u on a face, the flux is κ Σ cₖ∂ₙHₖ − κβ (u − Σ cₖHₖ), where β is the decay rate
 * of the next degree. The term in u alone is a Robin condition, and this is the rest.
 */
function matching(domain: OpenDomain, space: Space, rules: SideRule[], kappa: number, withConstant: boolean): Coupling {
  const { region, setting, conditions } = domain;
  const opening = conditions[rules[0].pieces[0]].opening as Opening;
  const origin = originOf(domain, opening);
  const d = origin.length;
  const { dofs, centre, sides } = faceOf(region, space, rules);
  const [points, normals] = (['points', 'normals'] as const).map((name) =>
    concatenate(rules.map((rule) => rule.surrogate[name])),
  );
  const length = separation(pointAt(points, 0, d), origin);
  const table = solidHarmonics({ setting, lmax: opening.lmax ?? DEFAULT_LMAX, origin, length }, points);
  const rates = decayRates(origin, powerOf(domain, opening), { points, normals });
  const count = table.count + Number(withConstant);
  const [values, fluxes] = [0, 1].map(() => new Float64Array(rates.length * count));
  rates.forEach((rate, q) => {
    for (let i = 0; i < count; i++) {
      let slope = 0;
      for (let k = 0; k < d && i < table.count; k++)
        slope += normals[q * d + k] * table.gradients[(q * d + k) * table.count + i];
      values[q * count + i] = i < table.count ? table.values[q * table.count + i] : 1;
      fluxes[q * count + i] = -kappa * (slope + rate * values[q * count + i]);
    }
  });
  const weights = concatenate(sides.map((side) => side.weights));
  /** Σ over the points of a table's rows times each of the face's functions: a row for each function. */
  const tested = (rows: Float64Array): Float64Array => {
    const sums = new Float64Array(dofs.length * count);
    let from = 0;
    for (const {
      places,
      values: own,
      weights: { length: each },
    } of sides) {
      const part = product(transpose(own, places.length), rows.subarray(from * count, (from += each) * count), each);
      part.forEach((entry, at) => (sums[places[Math.floor(at / count)] * count + (at % count)] += entry));
    }
    return sums;
  };
  if (count === 0) return { dofs, centre, symmetric: true, values: new Float64Array(dofs.length ** 2) };
  const flat = isFlat(rules);
  const penalties = flat ? [weights.map((weight, q) => weight * (DAMPING / (kappa * rates[q])) ** 2)] : [];
  const rows = concatenate([weights, ...penalties]);
  const fit = tested(
    transpose(leastSquaresFit(flat ? concatenate([values, fluxes]) : values, count, rows), rows.length),
  );
  return {
    dofs,
    centre,
    symmetric: false,
    values: product(fit, transpose(tested(weighted(fluxes, weights)), count), count),
  };
}

function netFluxWarnings(space: Space, sides: readonly SideRule[], u: Float64Array, kind: string): string[] {
  let [net, gross] = [0, 0];
  for (const { cell, mapped, weights } of sides) {
    const { gradients } = sampleCell(space, u, { cell, reference: mapped.reference });
    weights.forEach((weight, q) => {
      const flux = weight * dotAt(gradients, mapped.normals, q, 2);
      [net, gross] = [net + flux, gross + Math.abs(flux)];
    });
  }
  if (!(Math.abs(net) > NET_FLUX * gross)) return [];
  return [
    `A net flux leaves through the "${kind}" boundary, but in the plane such a solution does not decay, so the result depends on where that boundary lies. Use "kelvin" around conductors, or "green" around a net source.`,
  ];
}

export function asymptoticExterior(domain: OpenDomain, kind: 'abc1' | 'harmonic-matching'): Exterior {
  const { region, setting, conditions: kinds } = domain;
  const sides = sidesOfKind(domain, kind);
  const matches = kind === 'harmonic-matching';
  if (matches) checkFitted(region, sides, kind);
  const origins = kinds.map(({ opening }) => opening && originOf(domain, opening));
  for (const rule of sides) {
    const origin = Array.from(rule.pieces, (piece) => origins[piece]).find(
      (point, q) => point && !(decayRates(point, 1, rule.mapped)[q] > 0),
    );
    if (!origin) continue;
    const reason = `A boundary of kind "${kind}" must face away from the origin ${formatPoint(origin)}, and near ${placeOf(rule)} it does not.`;
    throw refuseSide(
      region,
      rule,
      `${reason} Give an origin among the sources, and give holes conditions of their own.`,
    );
  }
  const holds = ({ pieces }: SideRule): boolean => pieces.some((piece) => kinds[piece].epsilon.constant !== Infinity);
  // In the plane u tends to a constant. Where nothing else fixes its level, that constant is 0.
  const withConstant = matches && setting === 'plane' && region.sides.some(holds);
  const mustDecay = setting === 'plane' && !withConstant && ![...wallsAround(region, sides).values()].some(holds);
  const faces = connectedFaces(domain, sides);
  const mouth = faces.find((face) => isFlat(face) && [...wallsAround(region, face).values()].some(holds));
  const doubts = mouth
    ? [
        `On a flat face between walls, as near ${placeOf(mouth[0])}, "${kind}" may be wrong by several per cent. At the end of a pipe, "waveguide" is exact.`,
      ]
    : [];
  return {
    close({ space, equation, conditions }) {
      const kappa = uniformMedium(region, equation, sides, kind);
      const epsilonOf = (opening: Opening): Field => {
        const [origin, power] = [originOf(domain, opening), powerOf(domain, opening)];
        return {
          evaluate: (sample, out) => out.set(decayRates(origin, power, sample).map((rate) => 1 / (kappa * rate))),
        };
      };
      const zero = constantField(0);
      return {
        conditions: replaceKind(conditions, kind, ({ opening }) => ({
          kind: 'robin',
          epsilon: epsilonOf(opening as Opening),
          value: zero,
          flux: zero,
        })),
        couplings: () => (matches ? faces.map((face) => matching(domain, space, face, kappa, withConstant)) : []),
        warnings: (u) => [...doubts, ...(mustDecay ? netFluxWarnings(space, sides, u, kind) : [])],
      };
    },
  };
}
