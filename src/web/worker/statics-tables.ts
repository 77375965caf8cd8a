import type { Outcome } from '../../case/tolerance.js';
import type { TextTable } from '../protocol.js';
import { type Amount, full, known, vector } from './numbers.js';

/** The tables on conductors, energy and lines. Those that a result has nothing for have no rows. */
export function staticsTables({ solution, result }: Outcome): TextTable[] {
  const { conductors = {}, capacitance, energy, power, line, inductance } = result;
  const per = solution.coordinates === 'axisymmetric' ? '' : ['', '/m²', '/m', ''][solution.dimension];
  const states = Object.entries(conductors);
  const names = capacitance?.names ?? [];
  const matrix = (title: string, unit: string, rows: readonly (readonly Amount[])[] = []): TextTable => ({
    title: `${title} (${unit}${per})`,
    header: ['Conductor', ...names],
    rows: rows.map((row, k) => [names[k], ...row.map(full)]),
  });
  const kind = solution.solver.newton ? 'capacitance, differential' : 'capacitance';
  const lossy = line && 'attenuation' in line ? line : undefined;
  return [
    {
      title: 'Conductors',
      header: [
        ...['Name', 'Voltage (V)', `Charge (C${per})`],
        ...(power === undefined ? [] : [`Current (A${per})`]),
        ...(states[0]?.[1].force ? [`Force (N${per})`] : []),
      ],
      rows: states.map(([name, { voltage, charge, force, ...more }]) => [
        ...[name, full(voltage), full(charge)],
        ...('current' in more ? [full(more.current)] : []),
        ...(force ? [vector(force)] : []),
      ]),
    },
    matrix(`Maxwell ${kind}`, 'F', capacitance?.matrix),
    matrix(`Mutual ${kind}`, 'F', capacitance?.mutual),
    matrix('Conductance', 'S', capacitance && 'conductance' in capacitance ? capacitance.conductance : []),
    {
      title: line ? 'Transmission line' : 'Energy',
      rows: known(full, [
        ['Impedance', line?.impedance, 'Ω'],
        ['Effective permittivity', line?.effectivePermittivity],
        ['Capacitance', line?.capacitance, 'F/m'],
        ['Inductance', line?.inductance ?? inductance, 'H/m'],
        ['Conductance', lossy?.conductance, 'S/m'],
        ['Attenuation', lossy?.attenuation, 'Np/m'],
        ['Velocity', line?.velocity, 'm/s'],
        [power === undefined ? 'Energy' : 'Mean energy', energy, `J${per}`],
        ['Dissipated power', power, `W${per}`],
      ]),
    },
  ];
}
