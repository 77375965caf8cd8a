import type { Solution } from 'lobatto';
import type { Table } from 'lobatto/study';

/** A method, its settings, and a solve from the start of meshing. */
export type Trial = readonly [method: string, settings: string, run: () => Promise<Solution>];

/** Milliseconds of wall time, and of CPU time on all threads. */
function clocks(): number[] {
  const { user, system } = process.cpuUsage();
  return [performance.now(), (user + system) / 1000];
}

/** A row for each trial, with the best times of some runs. The errors are also given by "method, settings". */
export async function compare(
  name: string,
  title: string,
  trials: readonly Trial[],
  errorOf: (solution: Solution) => number,
  repeats: number,
): Promise<{ table: Table; errors: Record<string, number> }> {
  const [rows, errors] = [[] as (string | number)[][], {} as Record<string, number>];
  for (const [method, settings, run] of trials) {
    let solution: Solution;
    const times: number[][] = [];
    do {
      const start = clocks();
      solution = await run();
      times.push(clocks().map((now, k) => now - start[k]));
    } while (times.length < repeats);
    const error = (errors[`${method}, ${settings}`] = errorOf(solution));
    rows.push([
      method,
      settings,
      solution.dofs,
      error,
      ...[0, 1].map((k) => Math.max(1, Math.min(...times.map((time) => time[k])))),
    ]);
  }
  const columns = [
    { name: 'method', format: 'text' },
    { name: 'settings', format: 'text' },
    { name: 'unknowns', format: 'count' },
    { name: 'error', format: 'scientific' },
    { name: 'wall ms', format: 'count' },
    { name: 'CPU ms', format: 'count' },
  ] as const;
  return { table: { name, title, columns, rows }, errors };
}

/** The least error of the trials whose names start so. */
export const bestOf = (errors: Record<string, number>, start: string): number =>
  Math.min(...Object.entries(errors).flatMap(([name, error]) => (name.startsWith(start) ? error : [])));
