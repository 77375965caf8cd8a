// The conductors as a circuit at one frequency, Q = C V + Q₀, with all of them complex.
import {
  complex,
  type Complex,
  denseSolver,
  magnitude,
  minus,
  plus,
  scale,
  times,
  total,
} from '../../linalg/complex.js';
import { memoize } from '../../memo.js';
import { checkNeutral } from '../circuit.js';
import type { Model, ModelConductor } from '../model.js';
import { angularFrequency, type ComplexResponse, type ComplexSystem } from './method.js';
import type { ComplexCapacitance } from './solution.js';

type Column = Pick<ComplexResponse, 'charges' | 'farPotential'>;

const NOTHING = complex(0);

export class ComplexCircuit {
  /** With one conductor at 1 V, the others at 0 V, and no sources. */
  private readonly column = memoize(async (j: number): Promise<Column> => {
    const voltages = this.model.conductors.map((_, i) => complex(Number(i === j)));
    const { charges, farPotential } = await this.system.respond({ voltages, sources: false });
    return { charges, farPotential };
  });

  constructor(
    private readonly model: Model,
    private readonly system: ComplexSystem,
  ) {}

  private async columns(indices: readonly number[]): Promise<Column[]> {
    const columns = [];
    for (const j of indices) columns.push(await this.column(j));
    return columns;
  }

  /** The state in which each conductor has its given voltage, or else its given charge. */
  async settle(
    targets: readonly Pick<ModelConductor, 'voltage' | 'charge'>[],
    sources: boolean,
  ): Promise<{ voltages: Complex[]; response: ComplexResponse }> {
    let voltages = targets.map(({ voltage }) => complex(voltage ?? 0));
    const start = await this.system.respond({ voltages, sources });
    const floating = [...targets.keys()].filter((i) => targets[i].voltage === undefined);
    if (floating.length === 0) return { voltages, response: start };

    // If nothing fixes the level, C is singular: the first conductor stays at 0 V, and takes the charge that is left.
    const adrift = !this.system.grounded && floating.length === targets.length;
    const unknown = floating.slice(Number(adrift));
    const columns = await this.columns(unknown);
    const solve = denseSolver(columns.map(({ charges }) => unknown.map((i) => charges[i])));
    const found = solve(unknown.map((i) => minus(complex(targets[i].charge), start.charges[i])));
    unknown.forEach((i, k) => (voltages[i] = found[k]));
    if (adrift) {
      const shifts = columns.map(({ farPotential = NOTHING }, k) => times(farPotential, found[k]));
      const far = plus(start.farPotential ?? NOTHING, total(shifts));
      voltages = voltages.map((voltage) => minus(voltage, far));
    }
    const response = await this.system.respond({ voltages, sources });
    if (adrift) {
      const gross = (): number => Math.max(response.grossCharge?.() ?? 0, ...start.charges.map(magnitude));
      checkNeutral(this.model, targets, { charges: start.charges.map(({ re }) => re) }, { grossCharge: gross });
    }
    return { voltages, response };
  }

  async capacitance(): Promise<ComplexCapacitance> {
    const { conductors } = this.model;
    const columns = await this.columns([...conductors.keys()]);
    const matrix = columns.map(({ charges }, i) => charges.map((q, j) => scale(0.5, plus(q, columns[j].charges[i]))));
    // The sum of a row would cancel where a good conductor joins two terminals, so all are raised to 1 V at once.
    const raised = { voltages: conductors.map(() => complex(1)), sources: false };
    const toGround = this.system.grounded ? (await this.system.respond(raised)).charges : matrix.map(() => NOTHING);
    return {
      names: conductors.map(({ name }) => name),
      matrix,
      mutual: matrix.map((row, i) => row.map((entry, j) => (i === j ? toGround[i] : minus(NOTHING, entry)))),
      conductance: matrix.map((row) => row.map(({ im }) => 0 - angularFrequency(this.model) * im)),
    };
  }
}
