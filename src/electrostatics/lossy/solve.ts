import { InputError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import type { Vector } from '../../geometry/shape.js';
import { norm } from '../../geometry/vector.js';
import { complex, type Complex, conjugate, magnitude, minus, plus, scale } from '../../linalg/complex.js';
import { squareRoot, over, times, total, zipParts } from '../../linalg/complex.js';
import { lazy } from '../../memo.js';
import { valuesOf } from '../../problem/field.js';
import type { SolveControl } from '../../problem/problem.js';
import type { Errors } from '../../problem/solution.js';
import type { Stopwatch } from '../../problem/solution-parts.js';
import { checkApart, idleWarnings, withinConductors } from '../conductors.js';
import { enclosingBall } from '../extent.js';
import { dipoleAlongField, isPlane, isUnbounded } from '../far-field.js';
import { inVacuum, lineParameters, swingOf } from '../line.js';
import type { System } from '../method.js';
import type { Model } from '../model.js';
import type { MethodName } from '../problem.js';
import { ComplexCircuit } from './circuit.js';
import { angularFrequency, type ComplexMethod, type ComplexSystem } from './method.js';
import type { LossyLineParameters, LossySolution } from './solution.js';

const METHODS: Partial<Record<MethodName, () => Promise<ComplexMethod>>> = {
  'finite-element': async () => (await import('./elements.js')).lossyElements,
  'finite-difference': async () => (await import('./differences.js')).lossyDifferences,
};

async function discretize(model: Model, control: SolveControl): Promise<ComplexSystem> {
  const nonlinear = model.materials.find(({ energy }) => energy);
  if (nonlinear) {
    const reason =
      'A nonlinear material does not respond at one frequency. Remove "frequency", or give a "permittivity".';
    throw new InputError(reason, { key: [...nonlinear.key, 'energy'] });
  }
  const { method = 'finite-element', exact } = model.problem;
  if (exact !== undefined)
    throw new InputError('A formula is real, and at a "frequency" the potential is complex. Compare at probes.', {
      key: ['exact'],
    });
  const load = METHODS[method];
  if (!load)
    throw new InputError(`The method "${method}" takes no "frequency". Use finite elements.`, { key: ['method'] });
  return (await load())(model, control);
}

/** With the complex C = ΣQV̄ / V², and L as in vacuum, Z = √(L/C) and the wave goes as exp(−jω√(LC) z). */
async function lineOf(
  model: Model,
  system: ComplexSystem,
  lossless: (model: Model) => Promise<System>,
): Promise<LossyLineParameters> {
  const swing = swingOf(model, system.grounded);
  const targets = model.conductors.map(({ voltage }) => ({ voltage, charge: 0 }));
  const { response } = await new ComplexCircuit(model, system).settle(targets, false);
  const filled = total(targets.map(({ voltage = 0 }, i) => scale(voltage / swing ** 2, response.charges[i])));
  const vacuum = inVacuum(model);
  const empty = await lossless(vacuum);
  const { capacitance, inductance } = await lineParameters({ ...vacuum, materials: [] }, empty, lossless);
  const [slowness, omega] = [squareRoot(scale(inductance, filled)), angularFrequency(model)];
  return {
    capacitance: filled.re,
    conductance: 0 - omega * filled.im,
    inductance,
    impedance: over(complex(inductance), slowness),
    effectivePermittivity: scale(1 / capacitance, filled),
    velocity: 1 / slowness.re,
    attenuation: 0 - omega * slowness.im,
  };
}

/** A floating conductor's charge is a sum over all voltages, which cancels if a good conductor ties it to another. */
function imbalanceWarnings(model: Model, voltages: readonly Complex[], charges: readonly Complex[]): string[] {
  const { conductors, appliedField } = model;
  if (conductors.every(({ voltage }) => voltage !== undefined)) return [];
  // All charges may vanish, so they are also compared with what such voltages put on a body of this size.
  const { radius } = enclosingBall(model);
  const swing = Math.max(...voltages.map(magnitude), appliedField ? radius * norm(appliedField) : 0);
  const usual = EPS0 * swing * radius ** (isPlane(model) ? 0 : model.dimension === 1 ? -1 : 1);
  const given = conductors.map(({ voltage, charge }, i) => (voltage === undefined ? complex(charge) : charges[i]));
  const largest = Math.max(usual, ...given.map(magnitude));
  return conductors.flatMap(({ name }, i) => {
    const share = magnitude(minus(charges[i], given[i])) / largest;
    if (!(share > 1e-6)) return [];
    return `The charge of the floating conductor "${name}" is met only to ${share.toPrecision(1)} of the largest charge, and the others are no better. If a good conductor joins it to another, make the two one conductor.`;
  });
}

/** Solves a model at its frequency. `lossless` discretises a real one by the same method. */
export async function solveLossy(
  model: Model,
  control: SolveControl,
  watch: Stopwatch,
  lossless: (model: Model) => Promise<System>,
): Promise<LossySolution> {
  const system = await discretize(model, control);
  watch.lap('discretize');
  const circuit = new ComplexCircuit(model, system);
  const { voltages, response } = await circuit.settle(model.conductors, true);
  watch.lap('conductors');
  const omega = angularFrequency(model);
  const [re, im] = (['re', 'im'] as const).map((part) =>
    withinConductors(
      model,
      response.potential[part],
      voltages.map((voltage) => voltage[part]),
    ),
  );
  const states = model.conductors.map(({ voltage, charge: given }, i) => {
    const charge = voltage === undefined ? complex(given) : response.charges[i];
    return { voltage: voltages[i], charge, current: complex(0 - omega * charge.im, omega * charge.re) };
  });
  const byName = <T>(values: readonly T[]): Record<string, T> =>
    Object.fromEntries(model.conductors.map(({ name }, i) => [name, values[i]]));
  const doubts = [...idleWarnings(model, system), ...imbalanceWarnings(model, voltages, response.charges)];

  /** ½∫ε|E|², less what the applied field alone would have: that leaves −½ p̄·E of the dipole moment p. */
  const stored = lazy((): Complex => {
    const { appliedField: applied } = model;
    const atConductors = total(states.map(({ voltage, charge }) => times(charge, conjugate(voltage))));
    const inField =
      applied && isUnbounded(model)
        ? complex(-dipoleAlongField(model, re, applied), dipoleAlongField(model, im, applied, re))
        : complex(0);
    return plus(response.sourceEnergy(), scale(0.5, plus(atConductors, inField)));
  });
  const field = (point: Vector): Complex[] | null => {
    const [first, second] = [re.gradient(point), im.gradient(point)];
    return first && second && zipParts({ re: first, im: second }).map((slope) => minus(complex(0), slope));
  };
  return {
    ...re,
    imaginary: im,
    errors(reference) {
      const other = typeof reference === 'object' && 'imaginary' in reference ? reference.imaginary : undefined;
      const [a, b] = [re.errors(reference), im.errors(other ?? { value: 0, gradient: Array(model.dimension).fill(0) })];
      const both = (kind: keyof Errors): number => Math.hypot(a[kind], b[kind]);
      return { l1: both('l1'), l2: both('l2'), h1: both('h1'), max: both('max') };
    },
    get warnings() {
      return [...doubts, ...response.potential.re.warnings];
    },
    seconds: watch.seconds(),
    model,
    conductors: byName(states),
    potential(point) {
      const value = re.value(point);
      return value === null ? null : complex(value, im.value(point) ?? 0);
    },
    field,
    currentDensity(point) {
      const found = field(point);
      if (!found) return null;
      const [sigma] = valuesOf(system.conductivity, { dimension: model.dimension, points: Float64Array.from(point) });
      return found.map((part) => (sigma === 0 ? complex(0) : scale(sigma, part)));
    },
    energy: () => stored().re / 2,
    power: lazy(() => response.power?.() ?? 0 - omega * stored().im),
    forces: lazy(() => {
      if (!response.forces)
        throw new InputError('This method gives no forces. Use finite elements.', { key: ['method'] });
      return byName(response.forces());
    }),
    capacitance: lazy(async () => {
      checkApart(model, system);
      return circuit.capacitance();
    }),
    line: lazy(() => lineOf(model, system, lossless)),
  };
}
