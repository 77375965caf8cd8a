import type { Solution } from '../problem/solution.js';
import { formatCsv } from './formats.js';

/** The nodes of a solution's panels as CSV. In electrostatics the flux is the free surface charge density. */
export function formatSurface({ panels = [], coordinates }: Solution): string {
  const numbers = [...(coordinates === 'axisymmetric' ? 'rz' : 'xy'), 'measure', 'value', 'flux'];
  return formatCsv({
    name: 'surface',
    title: 'The solution on the panels',
    columns: [{ name: 'boundary', format: 'text' }, ...numbers.map((name) => ({ name, format: 'general' as const }))],
    rows: panels.flatMap(({ names, points, measures, traces }) => {
      const { values, fluxes } = traces();
      return Array.from(measures, (measure, j) => [
        names[0] ?? '',
        points[2 * j],
        points[2 * j + 1],
        measure,
        values[j],
        fluxes[j],
      ]);
    }),
  });
}
