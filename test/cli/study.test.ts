import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { formatGmsh } from '../../src/io/gmsh/write.js';
import { box } from '../../src/mesh/box.js';
import { MAIN, workspace } from './fixtures.js';

const { cwd, lobatto, at } = workspace();
const saveMesh = (cells) => writeFileSync(at('m.msh'), formatGmsh(box({ min: [0, 0], max: [1, 1], cells })));
const base = {
  mesh: { file: 'm.msh' },
  element: { order: 1 },
  exact: 'exp(x + y)',
  boundaries: { '*': { dirichlet: 'exact' } },
};
const save = (study, more = {}) => writeFileSync(at('case.json'), JSON.stringify({ ...base, study, ...more }));
const study = (...args) => lobatto('study', 'case.json', '--jobs', '1', ...args);
const journalOf = (folder) =>
  at(
    folder,
    readdirSync(at(folder)).find((name) => name.endsWith('.jsonl')),
  );
saveMesh(2);

test('a killed study resumes without solving a saved run again', async () => {
  save({ samples: { count: 150, draw: { 'equation.reaction': { uniform: [0, 1] } } } });
  const child = spawn(process.execPath, [MAIN, 'study', 'case.json', '--jobs', '1', '--out', 'killed'], { cwd });
  const ended = once(child, 'exit');
  const lines = () => {
    const isStarted = existsSync(at('killed')) && readdirSync(at('killed')).some((name) => name.endsWith('.jsonl'));
    return isStarted ? readFileSync(journalOf('killed'), 'utf8').split('\n').slice(1, -1) : [];
  };
  while (lines().length < 2 && child.exitCode === null) await setTimeout(5);
  child.kill('SIGKILL');
  await ended;
  const saved = lines().map((line) => JSON.parse(line).run);
  appendFileSync(journalOf('killed'), '{"fingerprint":"12');

  const { stdout, stderr } = study('--out', 'killed', '--json');
  expect(stderr).toContain(`Resuming: ${saved.length} of 150`);
  const { runs } = JSON.parse(stdout);
  expect(runs.slice(0, saved.length)).toEqual(saved);
  expect(JSON.parse(lobatto('merge', 'killed', '--json').stdout).runs).toEqual(runs);
});

test('a longer study reuses rows; a changed mesh reuses none; earlier results are kept', () => {
  save({ vary: { 'mesh.refine': [0, 1] } });
  expect(study('--out', 'o').stdout).toMatch(/Fitted rates/);
  const first = readFileSync(at('o/results.json'), 'utf8');
  save({ vary: { 'mesh.refine': [2, 1, 0] } });
  const longer = study('--out', 'o', '--json');
  expect(longer.stderr).toMatch(/Resuming: 2 of 3/);
  expect(JSON.parse(longer.stdout).runs.map(({ dofs }) => dofs)).toEqual([81, 25, 9]);
  expect(readFileSync(at('o/earlier-1/results.json'), 'utf8')).toBe(first);

  saveMesh(3);
  const changed = study('--out', 'o', '--json');
  saveMesh(2);
  expect(changed.stderr).toMatch(/3 runs of another case/);
  expect(JSON.parse(changed.stdout).runs.map(({ dofs }) => dofs)).toEqual([169, 49, 16]);
  expect(lobatto('merge', 'o')).toMatchObject({ status: 2, stderr: expect.stringMatching(/different studies/) });
});

test('shards merge into the whole study, with failures as rows and a finer run for reference', () => {
  const vary = {
    'element.basis': ['lagrange', 'wang-ball'],
    'mesh.box.shape': ['triangle', 'quadrilateral'],
    'mesh.box.cells': [8, 16],
  };
  save(
    { vary },
    {
      mesh: { box: { min: [0, 0], max: [1, 1] } },
      exact: undefined,
      equation: { source: 1 },
      boundaries: { '*': { dirichlet: 0 } },
    },
  );
  expect(lobatto('study', 'case.json', '--jobs', '2', '--shard', '1/2', '--out', 'one').status).toBe(0);
  expect(lobatto('merge', 'one')).toMatchObject({ status: 1, stderr: expect.stringMatching(/4 of the 8 runs/) });
  study('--shard', '2/2', '--out', 'two');
  const { status, stdout } = lobatto('merge', 'one', 'two', '--out', 'all', '--json');
  const { runs, rates } = JSON.parse(stdout);
  expect([status, runs.filter(({ failure }) => failure).map(({ index }) => index)]).toEqual([0, [4, 5]]);
  expect(rates.map(({ l2 }) => l2 && Math.round(l2))).toEqual([2, 2, null, 2]);
  expect(readdirSync(at('all'))).toEqual(expect.arrayContaining(['report.html', 'h-rates.tex', 'error-l2-h.svg']));
});

test('a misspelt key is refused before anything is run or written', () => {
  save({ vary: { 'element.ordr': [1, 2] } });
  const { status, stderr } = study('--out', 'refused');
  expect([status, existsSync(at('refused'))]).toEqual([2, false]);
  expect(stderr).toMatch(/case\.json:1:\d+: study\.vary\.element\.ordr: .*"order"/);
});

test('runs saved in version 1 open, and a later version is refused', () => {
  const path = fileURLToPath(new URL('runs-version-1.jsonl', import.meta.url));
  const { runs, rates } = JSON.parse(lobatto('merge', path, '--json', '--out', 'old').stdout);
  expect([runs.length, Math.round(rates[0].l2)]).toEqual([2, 3]);
  writeFileSync(at('later.jsonl'), readFileSync(path, 'utf8').replace('"version":1', '"version":2'));
  expect(lobatto('merge', 'later.jsonl').stderr).toMatch(/version 2.*Update lobatto/);
});
