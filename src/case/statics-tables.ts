// What the terminal and the playground both say of conductors, energy, lines and fields.
import { isElectrostatic, isMagnetostatic, type StaticsResult } from '../electrostatics/result.js';
import { type Complex, scale } from '../linalg/complex.js';
import type { Solution } from '../problem/solution.js';

type Amount = number | Complex;

export interface StaticsTable {
  readonly title: string;
  readonly header?: string[];
  readonly rows: string[][];
}

/** The tables that a result has rows for. `format` writes a number to so many digits. */
export function staticsTables(
  solution: Solution,
  result: StaticsResult,
  format: (value: Amount, digits: number) => string,
): StaticsTable[] {
  const { conductors = {}, capacitance, energy, power, line, inductance } = result;
  const full = (value: Amount): string => format(value, 10);
  const per = solution.coordinates === 'axisymmetric' ? '' : ['', '/m²', '/m', ''][solution.dimension];
  const states = Object.entries(conductors);
  const names = capacitance?.names ?? [];
  const matrix = (title: string, unit: string, rows: readonly (readonly Amount[])[] = []): StaticsTable => ({
    title: `${title} (${unit}${per})`,
    header: ['', ...names],
    rows: rows.map((row, k) => [names[k], ...row.map(full)]),
  });
  // A nonlinear problem has the capacitances that small signals see about its solution.
  const kind = solution.solver.newton ? 'capacitance, differential' : 'capacitance';
  const lossy = line && 'attenuation' in line ? line : undefined;
  const facts: [string, Amount | undefined, string][] = [
    [power === undefined ? 'Energy' : 'Mean energy', energy, `J${per}`],
    ['Dissipated power', power, `W${per}`],
    ['Impedance', line?.impedance, 'Ω'],
    ['Effective permittivity', line?.effectivePermittivity, ''],
    ['Capacitance', line?.capacitance, 'F/m'],
    ['Inductance', line?.inductance ?? inductance, 'H/m'],
    ['Velocity', line?.velocity, 'm/s'],
    ['Conductance', lossy?.conductance, 'S/m'],
    ['Attenuation', lossy?.attenuation, 'Np/m'],
  ];
  return [
    {
      title: 'Conductors',
      header: [
        ...['Conductor', 'Voltage (V)', `Charge (C${per})`],
        ...(power === undefined ? [] : [`Current (A${per})`]),
        ...(states[0]?.[1].force ? [`Force (N${per})`] : []),
      ],
      rows: states.map(([name, { voltage, charge, force, ...more }]) => [
        ...[name, full(voltage), full(charge)],
        ...('current' in more ? [full(more.current)] : []),
        ...(force ? [`(${force.map((part) => format(part, 8)).join(', ')})`] : []),
      ]),
    },
    matrix(`Maxwell ${kind}`, 'F', capacitance?.matrix),
    matrix(`Mutual ${kind}`, 'F', capacitance?.mutual),
    matrix('Conductance', 'S', capacitance && 'conductance' in capacitance ? capacitance.conductance : []),
    {
      title: line ? 'Transmission line' : 'Energy',
      rows: facts.flatMap(([name, value, unit]) =>
        value === undefined || Number.isNaN(value) ? [] : [[name, `${full(value)} ${unit}`.trim()]],
      ),
    },
  ].filter(({ rows }) => rows.length > 0);
}

const negated = (value: Amount): Amount => (typeof value === 'number' ? -value : scale(-1, value));

/** The headings of a probe's two columns, and the vector to show for its gradient. */
export function probeColumns(solution: Solution): [string, string, (gradient: readonly Amount[]) => readonly Amount[]] {
  if (isElectrostatic(solution)) return ['Potential (V)', 'Field E (V/m)', (gradient) => gradient.map(negated)];
  if (isMagnetostatic(solution)) return ['Potential A (T m)', 'Field B (T)', ([x, y]) => [y, negated(x)]];
  return ['Value', 'Gradient', (gradient) => gradient];
}
