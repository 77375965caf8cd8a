// The conditioning of three bases against order. Run it as: node study-library.js [FOLDER]
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { box, dirichlet, lagrange, modal, solve, study, wangBall } from 'lobatto';
import { formatText, studyFiles, studyTables } from 'lobatto/study';

const mesh = box({ min: [0, 0], max: [1, 1], cells: 2 });
const { runs } = await study({
  vary: { basis: { Lagrange: lagrange, modal, 'Wang-Ball': wangBall }, order: [2, 4, 6, 8] },
  solve: ({ basis, order }) =>
    solve({ mesh, element: basis(order), exact: 'exp(x) * sin(3*y)', boundaries: { '*': dirichlet('exact') } }),
  report: ['conditionNumber', 'scaledConditionNumber'],
});

const quantities = ['errors.l2', 'conditionNumber', 'scaledConditionNumber'];
for (const table of studyTables(runs, quantities)) console.log(`${formatText(table)}\n`);

const folder = process.argv[2];
if (folder) {
  await mkdir(folder, { recursive: true });
  for (const [name, text] of Object.entries(studyFiles(runs, { quantities })))
    await writeFile(join(folder, name), text);
}
