import { dirichlet, lagrange, solve } from 'lobatto';
import { readMesh } from 'lobatto/node';

const problem = { mesh: await readMesh('a.msh'), element: lagrange(2), boundaries: { '*': dirichlet(0) } };
export const value: number | null = (await solve(problem)).value([0, 0]);

// @ts-expect-error The types are real, and not `any`.
await solve({ ...problem, element: 2 });
