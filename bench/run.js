// The benchmark. `npm run bench -- --help` lists its rows and options.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { program } from 'commander';
import { MEASURES, RELAXED_SIMD } from './measure.js';
import { aboutPeer, INSTALL_PEER } from './peer.js';
import { drawCurves, formatReport } from './report.js';
import { benchRows } from './rows.js';

const namesIn = (group) => benchRows(false).flatMap((row) => (row.group === group ? row.name : []));
const listing = Object.keys(MEASURES).map((group) => `  ${group}: ${namesIn(group).join(' ')}`);
program
  .name('npm run bench --')
  .argument('[names...]', 'rows or groups (default: all)')
  .option('--quick', 'tiny sizes, to check the benchmark itself')
  .option('--no-peer', 'leave FEniCSx out')
  .option('--plain', `without ${RELAXED_SIMD}, which the command line sets on Node 20`)
  .option('--out <dir>', 'where the results of this and earlier runs are gathered (default: out/bench)')
  .addHelpText('after', `\nGroups and their rows:\n${listing.join('\n')}`)
  .parse();
const { quick, peer, plain, out = quick ? 'out/bench/quick' : 'out/bench' } = program.opts();

function select(rows, names) {
  const isNamed = (row, name) => row.name === name || row.group === name;
  const unknown = names.find((name) => !rows.some((row) => isNamed(row, name)));
  if (unknown) program.error(`There is no row or group "${unknown}". There are:\n${listing.join('\n')}`);
  return rows.filter((row) => names.length === 0 || names.some((name) => isNamed(row, name)));
}

/** A description of FEniCSx, if it is there. */
function findPeer() {
  const { failure, dolfinx, petsc, mpi, blas, flags } = aboutPeer();
  if (failure) {
    console.error(`FEniCSx did not start (${failure.split('\n').at(-1)}), so only lobatto is measured.`);
    console.error(`To compare, run: ${INSTALL_PEER}`);
    return undefined;
  }
  if (!blas.startsWith('OpenBLAS')) console.error(`FEniCSx's BLAS is ${blas}. To be fair to it, run: ${INSTALL_PEER}`);
  return `DOLFINx ${dolfinx}, PETSc ${petsc}, ${mpi}, forms compiled with ${flags}; BLAS: ${blas}`;
}

const allRows = benchRows(quick);
const rows = select(allRows, program.args);
const fenics = peer && rows.some(({ group }) => group === 'peer' || group === 'curves') ? findPeer() : undefined;
const flags = process.versions.v8.startsWith('11.3.') && !plain ? [RELAXED_SIMD] : [];
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const environment = {
  Machine: `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
  lobatto: `${version} on Node ${process.versions.node}, ${flags.length > 0 ? 'with' : 'without'} ${RELAXED_SIMD}`,
  ...(quick && { Sizes: 'tiny, so the times mean nothing' }),
  ...(fenics && { FEniCSx: fenics }),
};

/** Adds a row to those saved, unless they are from another machine or setting, and rewrites the files. */
function save(row) {
  const path = join(out, 'results.json');
  const earlier = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  const alike = ['Machine', 'lobatto', 'Sizes'].every((key) => earlier?.environment[key] === environment[key]);
  const known = [row, ...(alike ? earlier.rows : [])];
  const results = {
    environment: { ...(alike && earlier.environment), ...environment },
    rows: allRows.flatMap(({ name }) => known.find((other) => other.name === name) ?? []),
  };
  mkdirSync(out, { recursive: true });
  writeFileSync(path, `${JSON.stringify(results, null, 2)}\n`);
  writeFileSync(join(out, 'results.md'), formatReport(results));
  const curves = results.rows.filter(({ group }) => group === 'curves');
  if (curves.length > 0) writeFileSync(join(out, 'error-time.svg'), drawCurves(curves));
}

function fail(name, reason) {
  console.error(`${name} failed: ${reason}`);
  process.exitCode = 1;
}

const measured = [];
for (const row of rows) {
  const { name, group, label, order } = row;
  const start = Date.now();
  try {
    const results = await MEASURES[group](row, { quick, flags, withPeer: fenics !== undefined });
    measured.push({ name, group, label, order, date: new Date().toISOString(), ...results });
    save(measured.at(-1));
    for (const { solver, failure } of [results.oneRank, results.twoRanks].flatMap((side) => side?.attempts ?? [])) {
      if (failure) fail(`FEniCSx with ${solver} on ${name}`, failure);
    }
    console.error(`${name} took ${Math.round((Date.now() - start) / 1000)} s`);
  } catch (error) {
    fail(name, error.message.split('\n')[0]);
  }
}
console.log(formatReport({ environment, rows: measured }));
console.error(`Results are in ${out}.`);
