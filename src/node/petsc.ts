// The files and processes of a PETSc solve.
import { spawn } from 'node:child_process';
import { copyFile, mkdtemp, open, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, SolveError } from '../errors.js';
import type { Chunk } from '../petsc/binary.js';
import type { PetscJob, PetscReport, PetscRunner } from '../petsc/runner.js';
import type { SolveControl } from '../problem/problem.js';
import { checkKeys } from '../problem/validate.js';
import { type Ending, launch, splitCommand, withRanks } from './launch.js';

/** The package ships these two as they are, beside dist/. */
const [DRIVER, JANITOR] = ['petsc-driver.py', 'petsc-janitor.js'].map((name) =>
  fileURLToPath(new URL(`../../src/node/${name}`, import.meta.url)),
);
/** The driver's exit status without petsc4py. */
const MISSING = 86;
const INSTALL = 'On Debian or Ubuntu: apt install python3-petsc4py openmpi-bin.';

interface Site {
  readonly launcher: readonly string[];
  readonly python: string;
  readonly scratch: string;
}

const lacksPetsc = (detail: string): InputError =>
  new InputError(
    `The "petsc" solver needs Python with petsc4py (${detail}). ${INSTALL} Or name a Python that has it, with --python or LOBATTO_PYTHON.`,
  );

/** The first Python that has petsc4py. Under another launcher the ranks may see other files, so only they can tell. */
async function findPython(named: string | undefined, isLocal: boolean): Promise<string> {
  if (named && !isLocal) return named;
  const candidates = named ? [named] : ['python3', '/usr/bin/python3'];
  let detail = '';
  for (const python of candidates) {
    const { status, errors } = await launch([python, DRIVER, '--check']);
    if (status === 0) return python;
    detail = errors.split('\n').at(-1) || `${python} did not run: ${status}`;
  }
  if (isLocal) throw lacksPetsc(detail);
  return candidates[0];
}

function failureOf({ status, errors }: Ending, { launcher: [program] }: Site): Error {
  if (status === MISSING) return lacksPetsc(errors.split('\n').find((line) => /No module/.test(line)) ?? errors);
  if (status === 'ENOENT' || status === 'EACCES') {
    const mend = `${INSTALL} Or name another, with --launcher or LOBATTO_LAUNCHER.`;
    return new InputError(`The MPI launcher "${program}" was not found, or may not be run. ${mend}`);
  }
  const unshared = /can't open file/.test(errors)
    ? ' Every node must see the files: name a shared folder with --scratch or LOBATTO_SCRATCH.'
    : '';
  const ending = status === 0 ? 'ended without a result' : `failed with status ${status}`;
  return new SolveError(`PETSc under "${program}" ${ending}.${unshared}${errors && `\n${errors}`}`);
}

async function writeChunks(path: string, chunks: Iterable<Chunk>, signal?: AbortSignal): Promise<void> {
  const file = await open(path, 'w');
  try {
    for (const { position, bytes } of chunks) {
      signal?.throwIfAborted();
      for (let done = 0; done < bytes.length;) {
        done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
      }
    }
  } finally {
    await file.close();
  }
}

/** Says in the user's terms why the folder failed, as when it is missing or full. */
async function inScratch<R>({ scratch }: Site, work: () => Promise<R>): Promise<R> {
  try {
    return await work();
  } catch (error) {
    const { syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const mend = 'Name another folder with --scratch or LOBATTO_SCRATCH.';
    throw new InputError(`Cannot keep PETSc's files in ${scratch} (${message}). ${mend}`);
  }
}

/** One vector from the files of all ranks. */
async function gather(folder: string, name: string, rowStarts: readonly number[]): Promise<Uint8Array> {
  const whole = new Uint8Array(8 * rowStarts[rowStarts.length - 1]);
  for (let rank = 0; rank + 1 < rowStarts.length; rank++) {
    const part = await readFile(join(folder, `${name}-${rank}.bin`));
    if (part.length !== 8 * (rowStarts[rank + 1] - rowStarts[rank])) {
      throw new SolveError(`The ${name} that PETSc's rank ${rank} wrote is incomplete. Is the disk full?`);
    }
    whole.set(part, 8 * rowStarts[rank]);
  }
  return whole;
}

async function runIn(
  folder: string,
  site: Site,
  { settings, matrix, rightHandSide }: PetscJob,
  { signal, onProgress }: SolveControl,
  onLauncher: (pid: number) => void,
): ReturnType<PetscRunner> {
  const driver = join(folder, 'driver.py');
  onProgress?.('write', 0);
  await inScratch(site, async () => {
    await copyFile(DRIVER, driver);
    await writeFile(join(folder, 'settings.json'), JSON.stringify(settings));
    await writeChunks(join(folder, 'matrix.bin'), matrix, signal);
    await writeChunks(join(folder, 'load.bin'), [rightHandSide]);
  });
  onProgress?.('petsc', 0);
  const { rowStarts } = settings;
  const ending = await launch([...withRanks(site.launcher, rowStarts.length - 1), site.python, driver], {
    signal,
    onStart: onLauncher,
    onLine(line) {
      const progress = /lobatto-progress (\S+)$/.exec(line);
      if (progress) onProgress?.('petsc', Math.abs(Number(progress[1])));
      else process.stderr.write(`${line}\n`);
    },
  });
  onLauncher(0);
  const text = ending.status === 0 && (await readFile(join(folder, 'report.json'), 'utf8').catch(() => ''));
  if (!text) throw failureOf(ending, site);
  const report: PetscReport = JSON.parse(text);
  const read = async (name: string): Promise<Uint8Array> =>
    report.converged ? inScratch(site, () => gather(folder, name, rowStarts)) : new Uint8Array();
  return { ...report, solution: await read('solution'), error: await read('error') };
}

async function run(site: Site, job: PetscJob, control: SolveControl): ReturnType<PetscRunner> {
  const folder = await inScratch(site, () => mkdtemp(join(site.scratch, 'lobatto-petsc-')));
  const janitor = spawn(process.execPath, [JANITOR, folder], { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
  // The solve does not depend on the janitor.
  for (const emitter of [janitor, janitor.stdin]) emitter.on('error', () => {});
  try {
    return await runIn(folder, site, job, control, (pid) => janitor.stdin.write(`${pid}\n`));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
    janitor.kill('SIGKILL');
  }
}

/** The programs and the folder come from the caller or from the environment, and never from the problem. */
export async function nodePetsc(control: SolveControl): Promise<PetscRunner> {
  const { env } = process;
  const { petsc = {} } = control;
  checkKeys(petsc, ['launcher', 'python', 'scratch'], ['petsc']);
  const { launcher = env.LOBATTO_LAUNCHER ?? '', python = env.LOBATTO_PYTHON, scratch = env.LOBATTO_SCRATCH } = petsc;
  const words = typeof launcher === 'string' ? splitCommand(launcher) : launcher;
  const site = {
    launcher: words[0] ? words : ['mpiexec'],
    python: await findPython(python, !words[0]),
    scratch: resolve(scratch || tmpdir()),
  };
  return (job) => run(site, job, control);
}
