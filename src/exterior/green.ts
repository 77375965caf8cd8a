// Boundary values from the free-space integral of the source, as in Salem and Aldabbagh, "Numerical solution to
// Poisson's equation for estimating electrostatic properties resulting from an axially symmetric Gaussian charge
// density distribution".
import { assembleBoundary } from '../assembly/boundary-form.js';
import { strongConstraints } from '../assembly/constraints.js';
import { sampleDomain } from '../assembly/sampling.js';
import { formatPoint, InputError } from '../errors.js';
import { KERNELS } from '../green/kernels.js';
import { meshBounds } from '../mesh/describe.js';
import { pointAt } from '../mesh/mesh.js';
import { constantField, type Field, valuesOf } from '../problem/field.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import type { Exterior, OpenData, OpenDomain } from './closure.js';
import { UNIFORM, uniformMedium } from './medium.js';
import { placeOf, refuseSide, replaceKind } from './sides.js';
import { volumePotential } from './volume-potential.js';

const MEND = 'Use "kelvin" on a round mesh, or "harmonic-matching".';

/** The κ of all space. Refuses materials inside, whose induced sources the integral would miss. */
function freeSpaceMedium({ region }: OpenDomain, { space, equation }: OpenData): number {
  const { diffusion, reaction } = equation;
  const dimension = region.mesh.dimension;
  const refuse = (key: string, what: string): InputError =>
    new InputError(`A "green" boundary counts only the given source, so it needs ${what} throughout. ${MEND}`, {
      key: [key],
    });
  const kappa = uniformMedium(region, equation, region.sides, 'green');
  if ([...diffusion, reaction].every((field) => field.constant !== undefined)) return kappa;
  sampleDomain(region, space, new Float64Array(space.size), 'all', ({ points, cells }) => {
    const sample = { dimension, points, cellOf: (q: number) => cells[q] };
    diffusion.forEach((field, k) => {
      const expected = k % (dimension + 1) === 0 ? kappa : 0;
      if (valuesOf(field, sample).some((value) => Math.abs(value - expected) > UNIFORM * kappa))
        throw refuse('diffusion', 'one scalar coefficient');
    });
    if (valuesOf(reaction, sample).some((value) => value !== 0)) throw refuse('reaction', 'a reaction of 0');
  });
  return kappa;
}

const withValue = (conditions: readonly ResolvedCondition[], value: Field): ResolvedCondition[] =>
  replaceKind(conditions, 'green', () => ({
    kind: 'dirichlet',
    epsilon: constantField(0),
    value,
    flux: constantField(0),
  }));

/** The distinct points at which assembly asks for boundary values, found by a dry run, so that one sum serves all. */
function targetsOf(
  { region, enforce }: OpenDomain,
  { space, equation, conditions }: OpenData,
): { points: Float64Array; numberOf: (point: Float64Array) => number } {
  const d = region.mesh.dimension;
  const { min, max } = meshBounds(region.mesh);
  const grain = 1e-14 * Math.max(...min.map((low, k) => max[k] - low));
  const [numbers, points] = [new Map<string, number>(), [] as number[]];
  const numberOf = (point: Float64Array): number => {
    const label = point.map((x) => Math.round(x / grain)).join();
    if (!numbers.has(label)) numbers.set(label, points.push(...point) / d - 1);
    return numbers.get(label) as number;
  };
  const recorder: Field = { evaluate: (sample, out) => out.forEach((_, q) => numberOf(pointAt(sample.points, q, d))) };
  const boundary = {
    region,
    space,
    enforce,
    diffusion: equation.diffusion,
    conditions: withValue(conditions, recorder),
  };
  strongConstraints(boundary);
  assembleBoundary(boundary, false);
  return { points: Float64Array.from(points), numberOf };
}

export function greenExterior(domain: OpenDomain): Exterior {
  const { region, setting, conditions: kinds } = domain;
  const other = region.sides.find(({ pieces }) => pieces.some((piece) => !kinds[piece].opening));
  if (other) {
    const reason = `A "green" boundary counts only the given source, and would miss what the boundary near ${placeOf(other)} induces.`;
    throw refuseSide(region, other, `${reason} Make every boundary "green". ${MEND.replace('Use', 'Or use')}`);
  }
  const kernel = KERNELS[setting];
  let known: { kappa: number; targets: ReturnType<typeof targetsOf> } | undefined;
  return {
    close(data) {
      const { kappa, targets } = (known ??= { kappa: freeSpaceMedium(domain, data), targets: targetsOf(domain, data) });
      const { values, doubt } = volumePotential(region, data.space, kernel, data.equation.source, targets.points);
      data.pointSources.forEach(({ at, strength }, index) => {
        for (let i = 0; i < values.length; i++) values[i] += strength * kernel.value(targets.points, i, at, 0);
        if (values.every(Number.isFinite)) return;
        throw new InputError(`The point ${formatPoint(at)} lies on the "green" boundary. Move the boundary out.`, {
          key: ['pointSources', index],
        });
      });
      const value: Field = {
        evaluate: ({ points, dimension }, out) =>
          out.forEach((_, q) => (out[q] = values[targets.numberOf(pointAt(points, q, dimension))] / kappa)),
      };
      const warnings =
        doubt > 0
          ? [
              `The source reaches the embedded "green" boundary, where its integral may be wrong by ${doubt.toPrecision(1)} of the solution. Move the boundary out, or fit the mesh to it.`,
            ]
          : [];
      return { conditions: withValue(data.conditions, value), warnings: () => warnings };
    },
  };
}
