// The experiments import the package by its name, so these tests run the built one.
import { expect, test } from 'vitest';
import { readMesh } from '../../dist/node/index.js';
import { CATALOGUE, loadExperiment } from '../../dist/reproduce/catalogue.js';

const mesh = (name) => readMesh(new URL(`../../meshes/${name}`, import.meta.url));

const LEFT_OUT = [
  // test/fourier/choe.test.ts has these two.
  ...['choe-table-3', 'choe-table-4'],
  // The script of visbech-disks-dirichlet, with another condition.
  'visbech-disks-robin',
  // Even their quick runs take several seconds.
  ...['visbech-hole', 'visbech-neumann', 'biswas-aspect-ratio', 'yang-nonlinear'],
];

test.each(CATALOGUE.filter(({ name }) => !LEFT_OUT.includes(name)))('$name holds', async (entry) => {
  const { claims } = await (await loadExperiment(entry))({ mesh, quick: true });
  expect(claims.length).toBeGreaterThan(0);
  expect(claims.filter(({ holds }) => !holds)).toEqual([]);
});
