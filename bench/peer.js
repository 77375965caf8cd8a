// Finds the fastest way in which FEniCSx solves a problem.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PYTHON = process.env.LOBATTO_PYTHON ?? '/usr/bin/python3';
const SCRIPT = fileURLToPath(new URL('fenics.py', import.meta.url));
const ENVIRONMENT = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OPENBLAS_NUM_THREADS: '1',
  OMP_NUM_THREADS: '1',
  OMP_THREAD_LIMIT: '1',
  // Benchmarks are often run as root in a container, which Open MPI refuses unless told.
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
};
/** The seconds that the first solver may take. A later one is stopped at `SLACK` times the best time so far. */
const FIRST_CAP = 40;
const SLACK = 1.3;
/** An iterative solve counts if its error is within this factor of a direct solve's, or is at round-off. */
const EQUAL_ERROR = 1.2;
const ROUND_OFF = 1e-12;

export const INSTALL_PEER = 'apt-get install python3-dolfinx libopenblas0-pthread openmpi-bin';

function python(argument, ranks) {
  const [command, ...args] = [...(ranks > 1 ? ['mpiexec', '-n', String(ranks)] : []), PYTHON, SCRIPT, argument];
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, { env: ENVIRONMENT, encoding: 'utf8' });
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1));
  if (signal === 'SIGALRM' || status === 128 + constants.signals.SIGALRM) return { stopped: true };
  return { failure: error?.message ?? stderr.trim().slice(-1000) };
}

/** The versions of FEniCSx and of what it runs on, or `failure`. */
export const aboutPeer = () => python('--about', 1);

function attempt(request, ranks) {
  const folder = mkdtempSync(join(tmpdir(), 'lobatto-bench-'));
  try {
    const path = join(folder, 'request.json');
    writeFileSync(path, JSON.stringify(request));
    const { solver, cap, tolerance } = request;
    return { solver, cap, ...(solver === 'BoomerAMG' && { tolerance }), ...python(path, ranks) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Tries each solver in a fresh process, and returns the fastest with a record of all. `error` is our own, from which
 * CG takes its tolerance. The tolerance starts loose, in the peer's favour, and is tightened until the error is equal.
 */
export function fastestPeer(problem, { ranks, error, repeats, cap = FIRST_CAP }) {
  // The likely winner goes first, so that the others are stopped early. CHOLMOD runs on one rank only.
  const direct = ranks > 1 ? ['MUMPS'] : ['CHOLMOD', 'MUMPS'];
  const solvers = problem.order <= 4 ? ['BoomerAMG', ...direct] : [...direct, 'BoomerAMG'];
  const attempts = [];
  let fastest;
  for (const solver of solvers) {
    const limits = fastest
      ? { cap: SLACK * fastest.best + 0.1, repeatBelow: 1.1 * fastest.best }
      : { cap, repeatBelow: cap };
    for (const share of [1, 0.1, 0.01]) {
      const tolerance = Math.min(0.01, share * Math.max(error, ROUND_OFF));
      const result = attempt({ ...problem, ...limits, solver, tolerance, repeats }, ranks);
      attempts.push(result);
      if (!(result.best < (fastest?.best ?? Infinity))) break;
      if (solver === 'BoomerAMG' && result.error > Math.max(EQUAL_ERROR * (fastest?.error ?? error), ROUND_OFF))
        continue;
      fastest = result;
      break;
    }
  }
  return { ...fastest, attempts };
}
