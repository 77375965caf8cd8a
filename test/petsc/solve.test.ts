import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { circle, dirichlet, InputError, lagrange, modal, neumann, solve, SolveError } from '../../src/index.js';
import { splitCommand, withRanks } from '../../src/node/launch.js';
import { nodePetsc } from '../../src/node/petsc.js';
import { findPetsc, usePetsc } from '../../src/petsc/runner.js';
import { MAIN, workspace } from '../cli/fixtures.js';
import { CUBIC, shuffled, unitBox } from '../support.js';
import { MPI_ENVIRONMENT, PYTHON, withoutPetsc } from './support.js';

const { at, cwd, lobatto } = workspace();
const scratch = at('scratch');
const inBrowser = await findPetsc({}).catch((error) => error);

beforeAll(() => {
  mkdirSync(scratch);
  usePetsc(nodePetsc);
  for (const [name, value] of Object.entries(MPI_ENVIRONMENT)) vi.stubEnv(name, value);
  vi.stubEnv('LOBATTO_SCRATCH', scratch);
});
afterAll(() => vi.unstubAllEnvs());
afterEach(() => expect(readdirSync(scratch)).toEqual([]));

const cubic = (solver = {}, changes = {}) => ({
  mesh: unitBox('triangle', 10),
  element: lagrange(4),
  exact: CUBIC[2],
  boundaries: { '*': dirichlet('exact') },
  solver: { kind: 'petsc', ranks: 2, ...solver },
  ...changes,
});

async function failure(problem, control = {}) {
  const error = await solve(problem, control).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Error);
  return error;
}

describe.skipIf(withoutPetsc)('on real MPI ranks', () => {
  const named = { petsc: { launcher: ['mpiexec'], python: PYTHON } };

  it.each([
    ['tiny coefficients', {}, { diffusion: '1e-18 * (1 + x)' }],
    ['a shifted boundary', {}, { domain: circle({ center: [0.5, 0.5], radius: 0.41 }) }],
    ['an indefinite matrix', {}, { reaction: -200 }],
    ['Neumann data alone', { ranks: 1 }, { boundaries: { '*': neumann('exact') } }],
    ['turned modal cells', {}, { mesh: shuffled(unitBox('hexahedron', 3), 1), element: modal(3), exact: CUBIC[3] }],
    ['a rank without rows', { ranks: 3 }, { mesh: unitBox('triangle', 1) }],
  ])('reproduces a cubic with %s', async (_, solver, changes) => {
    const solution = await solve(cubic(solver, changes), named);
    expect(solution.solver.kind).toBe('petsc');
    expect(solution.errors().max).toBeLessThan(1e-10);
    expect(solution.warnings).toEqual([]);
  });

  it("fails with PETSc's reason", async () => {
    const error = await failure(cubic({ maxIterations: 3, options: { pc_type: 'jacobi' } }));
    expect(error).toBeInstanceOf(SolveError);
    expect(error.message).toMatch(/cg with jacobi did not converge: DIVERGED_(MAX_IT|ITS) after 3 iterations/);
  });

  it("does not take PETSc's word for convergence", async () => {
    const error = await failure(cubic({ options: { ksp_type: 'preonly', pc_type: 'jacobi' } }), named);
    expect(error.message).toMatch(/reported CONVERGED_ITS, but the backward error/);
  });

  it('warns where a loose tolerance hides a far larger error', async () => {
    const solver = { ranks: 1, tolerance: 1e-4, options: { ksp_type: 'cg', pc_type: 'none' } };
    const solution = await solve(cubic(solver, { diffusion: 'exp(14*x)' }), named);
    expect(solution.errors().max).toBeGreaterThan(1e-2);
    expect(solution.warnings.join()).toContain('far above its tolerance');
  });

  it('notices a launcher that starts too few ranks', async () => {
    const error = await failure(cubic(), { petsc: { launcher: 'env UNUSED={ranks}', python: PYTHON } });
    expect(error.message).toContain('PETSc sees 1 rank(s), but solver.ranks is 2');
  });

  it('stops on a cancellation', async () => {
    const controller = new AbortController();
    const onProgress = (phase, fraction) => phase === 'petsc' && fraction > 0 && controller.abort();
    const endless = { tolerance: 1e-30, maxIterations: 1e6, options: { ksp_type: 'richardson', pc_type: 'sor' } };
    expect((await failure(cubic(endless), { ...named, signal: controller.signal, onProgress })).name).toBe(
      'AbortError',
    );
  });

  it('runs a case file, warns of an unused option, and reads no .petscrc beside it', () => {
    writeFileSync(at('.petscrc'), '-ksp_view ascii:viewed.txt\n');
    const solver = { kind: 'petsc', ranks: 2, options: { pc_type: 'lu', pc_gamg_treshold: 0.1 } };
    writeFileSync(at('case.json'), caseText({ solver }));
    const { status, stdout, stderr } = lobatto('solve', 'case.json', '--json', '--launcher', 'mpiexec -np {ranks}');
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).errors.max).toBeLessThan(1e-11);
    expect(stderr).toMatch(/^warning: PETSc's cg with lu did not use the option "pc_gamg_treshold"[^\n]*\n$/);
    expect(existsSync(at('viewed.txt'))).toBe(false);
  });
});

function caseText(more) {
  const mesh = { box: { min: [0, 0], max: [1, 1], cells: 4 } };
  const boundaries = { '*': { dirichlet: 'exact' } };
  return JSON.stringify({ mesh, element: { order: 3 }, exact: CUBIC[2], boundaries, ...more });
}

describe('without PETSc', () => {
  /** A launcher that tells when it has started and when it is stopped, and otherwise waits. */
  function waitingLauncher(name) {
    const [script, log] = [at(`${name}.cjs`), at(`${name}.log`)];
    const write = (word) => `fs.writeFileSync(${JSON.stringify(log)}, '${word}')`;
    const onStop = `process.on('SIGTERM', () => { ${write('stopped')}; process.exit(1); })`;
    writeFileSync(script, `const fs = require('fs'); ${onStop}; ${write('started')}; setTimeout(() => {}, 60000);`);
    const reaches = (word) => vi.waitFor(() => expect(readFileSync(log, 'utf8')).toBe(word), 30_000);
    return { launcher: `"${process.execPath}" "${script}"`, reaches };
  }

  it('says that a browser cannot run it', () => expect(inBrowser.message).toMatch(/browser.*Node/));

  it.each([
    [{ python: 'no-such-python' }, /needs Python with petsc4py.*apt install python3-petsc4py/],
    [{ python: 'python3', launcher: 'no-such-launcher' }, /"no-such-launcher" was not found.*openmpi-bin/],
    [{ python: 'python3', launcher: 'mpiexec', scratch: at('absent') }, /Cannot keep PETSc's files in .*absent/],
    [{ lancher: 'srun' }, /Did you mean "launcher"/],
  ])('says what to mend for %j', async (petsc, message) => {
    const error = await failure(cubic(), { petsc });
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('does not ignore ranks without a kind', async () => {
    expect((await failure(cubic({ kind: undefined }))).message).toContain('Add kind: petsc');
  });

  it('stops the launcher on a cancellation', async () => {
    const { launcher, reaches } = waitingLauncher('cancel');
    const controller = new AbortController();
    const outcome = failure(cubic(), { signal: controller.signal, petsc: { launcher, python: 'python3' } });
    await reaches('started');
    controller.abort();
    expect((await outcome).name).toBe('AbortError');
    await reaches('stopped');
  });

  it.each([
    ['solve', 'SIGKILL'],
    ['study', 'SIGINT'],
  ])('leaves no launcher and no files when %s ends by %s', async (command, signal) => {
    const { launcher, reaches } = waitingLauncher(command);
    const study = { vary: { 'element.order': [3] } };
    writeFileSync(at('killed.json'), caseText({ solver: { kind: 'petsc' }, study }));
    const args = [MAIN, command, 'killed.json', '--launcher', launcher, '--python', 'python3'];
    const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    await reaches('started');
    expect(readdirSync(scratch)).toHaveLength(1);
    child.kill(signal);
    await reaches('stopped');
    await vi.waitFor(() => expect(readdirSync(scratch)).toEqual([]), 30_000);
  });

  it('splits a launcher into words, without a shell', () => {
    const words = splitCommand(`srun --comment="a b" '$HOME; *'`);
    expect(withRanks(words, 4)).toEqual(['srun', '--comment=a b', '$HOME; *', '-n', '4']);
    expect(withRanks(['srun', '--ntasks={ranks}', 'env'], 4)).toEqual(['srun', '--ntasks=4', 'env']);
    expect(() => splitCommand('srun "a')).toThrow('unclosed quote');
  });
});
