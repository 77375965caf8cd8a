// Torsion of a round bar, on a square mesh that does not fit it.
import { circle, dirichlet, lagrange, solve } from 'lobatto';
import { readMesh } from 'lobatto/node';

const solution = await solve({
  mesh: await readMesh('meshes/square.msh'),
  domain: circle({ center: [0.5, 0.5], radius: 0.375, name: 'rim' }),
  element: lagrange(8),
  source: 4,
  boundaries: { rim: dirichlet(0) },
});
console.log(solution.value([0.5, 0.5]).toFixed(10)); // 0.1406250000
console.log(solution.fluxes().rim.toFixed(10)); // -1.7671458676
