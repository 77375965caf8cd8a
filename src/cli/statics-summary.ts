import type { StaticsResult } from '../electrostatics/result.js';
import type { Solution } from '../problem/solution.js';
import { formatNumber, formatTable } from './terminal.js';

const full = (value: number): string => formatNumber(value, 10);

/** The sections of a summary on conductors, energy and lines. */
export function staticsSections(solution: Solution, result: StaticsResult): string[] {
  const { conductors = {}, energy, capacitance, line, inductance } = result;
  const per = solution.coordinates === 'axisymmetric' ? '' : ['', '/m²', '/m', ''][solution.dimension];
  const sections: string[][][] = [];
  const states = Object.entries(conductors);
  if (states.length > 0) {
    sections.push([
      ['Conductor', 'Voltage (V)', `Charge (C${per})`, ...(states[0][1].force ? [`Force (N${per})`] : [])],
      ...states.map(([name, { voltage, charge, force }]) => [
        name,
        full(voltage),
        full(charge),
        ...(force ? [`(${force.map((part) => formatNumber(part, 8)).join(', ')})`] : []),
      ]),
    ]);
  }
  if (capacitance) {
    const { names, matrix, mutual } = capacitance;
    const table = (title: string, rows: typeof matrix): string[][] => [
      [`${title} (F${per})`, ...names],
      ...rows.map((row, i) => [names[i], ...row.map(full)]),
    ];
    sections.push(table('Maxwell capacitance', matrix), table('Mutual capacitance', mutual));
  }
  const facts: [string, number | undefined, string][] = [
    ['Energy', energy, `J${per}`],
    ['Impedance', line?.impedance, 'Ω'],
    ['Effective permittivity', line?.effectivePermittivity, ''],
    ['Capacitance', line?.capacitance, 'F/m'],
    ['Inductance', line?.inductance ?? inductance, 'H/m'],
    ['Velocity', line?.velocity, 'm/s'],
  ];
  const known = facts.flatMap(([name, value, unit]) => (value === undefined ? [] : [[name, `${full(value)} ${unit}`]]));
  return [...sections, ...(known.length > 0 ? [known] : [])].map((rows) => formatTable(rows));
}
