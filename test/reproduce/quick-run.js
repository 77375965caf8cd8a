// Runs the named experiments quickly, and prints their claims as JSON.
import { readMesh } from '../../dist/node/index.js';
import { CATALOGUE, loadExperiment } from '../../dist/reproduce/catalogue.js';

const mesh = (name) => readMesh(new URL(`../../meshes/${name}`, import.meta.url));

const outcomes = {};
for (const entry of CATALOGUE.filter(({ name }) => process.argv.includes(name))) {
  const experiment = await loadExperiment(entry);
  outcomes[entry.name] = await experiment({ mesh, quick: true }).then(
    ({ claims }) => ({ claims }),
    (error) => ({ failure: error.stack }),
  );
}
console.log(JSON.stringify(outcomes));
