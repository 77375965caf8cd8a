// The conductors as a circuit, Q = C V + Q₀, where Q₀ is what the sources induce on them at 0 V.
import { InputError, type KeyPath } from '../errors.js';
import { EPS0 } from '../expression/vocabulary.js';
import { norm } from '../geometry/vector.js';
import { inverse, product } from '../linalg/row-major.js';
import { memoize } from '../memo.js';
import { enclosingBall } from './extent.js';
import { isPlane, isUnbounded } from './far-field.js';
import type { Response, System } from './method.js';
import type { Model, ModelConductor } from './model.js';
import type { Capacitance } from './solution.js';

/** The share of all charge by which a system that must be neutral may miss, as by quadrature of a density. */
export const NEUTRALITY = 1e-4;

/** For a system that nothing grounds, whose charges do not sum to zero. */
export function netChargeError(model: Model, net: number, key: KeyPath): InputError {
  const why = isUnbounded(model)
    ? 'In the open plane the potential of a net charge grows without bound, so it has no meaning'
    : 'No flux can leave through the insulating boundary';
  const sum = `${Number(net.toPrecision(4))} ${isPlane(model) ? 'C/m' : 'C'}`;
  const mend = 'Balance the charges, or add a conductor with a given voltage to take up the rest.';
  return new InputError(`The charges sum to ${sum}. ${why}. ${mend}`, { key });
}

/** For conductors that all float where nothing grounds them. `start` is the response with all at 0 V. */
export function checkNeutral(
  model: Model,
  targets: readonly { charge: number }[],
  start: Pick<Response, 'charges'>,
  end: Pick<Response, 'grossCharge'>,
): void {
  const net = targets.reduce((sum, { charge }, i) => sum + charge - start.charges[i], 0);
  const gross = targets.reduce((sum, { charge }, i) => sum + Math.abs(charge) + Math.abs(start.charges[i]), 0);
  const { appliedField } = model;
  const polarised = appliedField ? EPS0 * norm(appliedField) * enclosingBall(model).radius : 0;
  if (Math.abs(net) <= NEUTRALITY * Math.max(gross, polarised, end.grossCharge?.() ?? 0)) return;
  const culprit = model.conductors.findLast(({ charge }) => charge !== 0) ?? model.conductors[0];
  throw netChargeError(model, net, [...culprit.key, 'charge']);
}

export class Circuit {
  /** The charges and far potential with one conductor at 1 V, the others at 0 V, and no sources. */
  private readonly column = memoize(async (j: number): Promise<Pick<Response, 'charges' | 'farPotential'>> => {
    const voltages = this.model.conductors.map((_, i) => Number(i === j));
    const { charges, farPotential } = await this.system.respond({ voltages, sources: false });
    return { charges, farPotential };
  });

  constructor(
    private readonly model: Model,
    private readonly system: System,
  ) {}

  private async columns(indices: readonly number[]): Promise<Pick<Response, 'charges' | 'farPotential'>[]> {
    const columns = [];
    for (const j of indices) columns.push(await this.column(j));
    return columns;
  }

  /** The state in which each conductor has its given voltage, or else its given charge. */
  async settle(
    targets: readonly Pick<ModelConductor, 'voltage' | 'charge'>[],
    sources: boolean,
  ): Promise<{ voltages: number[]; response: Response }> {
    let voltages = targets.map(({ voltage }) => voltage ?? 0);
    const start = await this.system.respond({ voltages, sources });
    let floating = [...targets.keys()].filter((i) => targets[i].voltage === undefined);
    if (floating.length === 0) return { voltages, response: start };

    const lacking = targets.map(({ charge }, i) => charge - start.charges[i]);
    // If nothing fixes the level, C is singular: the first conductor stays at 0 V, and takes the charge that is left.
    const adrift = !this.system.grounded && floating.length === targets.length;
    if (adrift) floating = floating.slice(1);
    const columns = await this.columns(floating);
    const n = floating.length;
    const matrix = Float64Array.from(floating.flatMap((i) => columns.map(({ charges }) => charges[i])));
    const found =
      n > 0
        ? product(
            inverse(matrix, n),
            Float64Array.from(floating, (i) => lacking[i]),
            n,
          )
        : [];
    floating.forEach((i, k) => (voltages[i] = found[k]));
    if (adrift) {
      const far = columns.reduce(
        (sum, { farPotential = 0 }, k) => sum + farPotential * found[k],
        start.farPotential ?? 0,
      );
      voltages = voltages.map((voltage) => voltage - far);
    }
    const response = await this.system.respond({ voltages, sources });
    if (adrift) checkNeutral(this.model, targets, start, response);
    return { voltages, response };
  }

  async capacitance(): Promise<Capacitance> {
    const { conductors } = this.model;
    const columns = await this.columns([...conductors.keys()]);
    const matrix = columns.map(({ charges }, i) => charges.map((charge, j) => (charge + columns[j].charges[i]) / 2));
    const toGround = (row: readonly number[]): number => (this.system.grounded ? row.reduce((a, b) => a + b) : 0);
    return {
      names: conductors.map(({ name }) => name),
      matrix,
      mutual: matrix.map((row, i) => row.map((entry, j) => (i === j ? toGround(row) : -entry))),
    };
  }
}
