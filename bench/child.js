// One measurement of ours, in a process of its own. It takes a request as JSON and prints the result as JSON.
import { benchRows } from './rows.js';

/** Repeats stop once they have taken this long. */
const REPEAT_SECONDS = 3;

async function timeSolves({ solve }, repeats) {
  const times = [];
  let solution, peakBytes;
  for (let spent = 0; times.length <= repeats && spent < REPEAT_SECONDS;) {
    // eslint-disable-next-line no-useless-assignment -- it lets the last solution be collected during this solve
    solution = undefined;
    const start = performance.now();
    solution = await solve();
    times.push((performance.now() - start) / 1000);
    peakBytes ??= process.resourceUsage().maxRSS * 1024;
    if (times.length > 1) spent += times.at(-1);
  }
  return {
    first: times[0],
    best: Math.min(...times),
    times,
    peakBytes,
    dofs: solution.dofs,
    error: solution.errors().l2,
    solver: solution.solver,
    phases: solution.seconds,
  };
}

const { name, quick, repeats, fitted } = JSON.parse(process.argv[2]);
const row = benchRows(quick).find((candidate) => candidate.name === name);
let result;
if (row.group === 'kernels') {
  const { timeFactorization, timeGemm } = await import('./kernels.js');
  result = row.sizes ? timeGemm(row.sizes) : await timeFactorization(row.prepare().problem(), repeats);
} else {
  result = await timeSolves(await (fitted ? row.fitted() : row.prepare()), repeats);
}
console.log(JSON.stringify(result));
