import type { StaticsResult } from '../electrostatics/result.js';
import type { Complex } from '../linalg/complex.js';
import type { Solution } from '../problem/solution.js';
import { formatNumber, formatTable } from './terminal.js';

const full = (value: number | Complex): string => formatNumber(value, 10);

/** The sections of a summary on conductors, energy and lines. */
export function staticsSections(solution: Solution, result: StaticsResult): string[] {
  const { conductors = {}, energy, power, capacitance, line, inductance } = result;
  const per = solution.coordinates === 'axisymmetric' ? '' : ['', '/m²', '/m', ''][solution.dimension];
  const sections: string[][][] = [];
  const states = Object.entries(conductors);
  if (states.length > 0) {
    sections.push([
      [
        'Conductor',
        'Voltage (V)',
        `Charge (C${per})`,
        ...(power === undefined ? [] : [`Current (A${per})`]),
        ...(states[0][1].force ? [`Force (N${per})`] : []),
      ],
      ...states.map(([name, { voltage, charge, force, ...more }]) => [
        name,
        full(voltage),
        full(charge),
        ...('current' in more ? [full(more.current)] : []),
        ...(force ? [`(${force.map((part) => formatNumber(part, 8)).join(', ')})`] : []),
      ]),
    ]);
  }
  if (capacitance) {
    const { names, matrix, mutual } = capacitance;
    const table = (title: string, rows: readonly (readonly (number | Complex)[])[], unit = 'F'): string[][] => [
      [`${title} (${unit}${per})`, ...names],
      ...rows.map((row, i) => [names[i], ...row.map(full)]),
    ];
    // A nonlinear problem has the capacitances that small signals see about its solution.
    const kind = solution.solver.newton ? 'capacitance, differential' : 'capacitance';
    sections.push(table(`Maxwell ${kind}`, matrix), table(`Mutual ${kind}`, mutual));
    if ('conductance' in capacitance) sections.push(table('Conductance', capacitance.conductance, 'S'));
  }
  const lossy = line && 'attenuation' in line ? line : undefined;
  const facts: [string, number | Complex | undefined, string][] = [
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
  const known = facts.flatMap(([name, value, unit]) =>
    value === undefined || Number.isNaN(value) ? [] : [[name, `${full(value)} ${unit}`]],
  );
  return [...sections, ...(known.length > 0 ? [known] : [])].map((rows) => formatTable(rows));
}
