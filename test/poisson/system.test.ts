import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { circle, dirichlet, lagrange, modal, neumann, prepare, solve } from '../../src/index.js';
import { multiply } from '../../src/linalg/sparse.js';
import { CUBIC, largestGap, unitBox } from '../support.js';

function dense({ size, rowStarts, columns, values }) {
  const matrix = Matrix.zeros(size, size);
  for (let i = 0; i < size; i++)
    for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++) matrix.set(i, columns[at], values[at]);
  return matrix;
}

const condition = (matrix) => new SingularValueDecomposition(matrix).condition;
const disk = circle({ center: [0.5, 0.52], radius: 0.36, name: 'rim' });

describe.each([
  ['fitted', { element: modal(3) }],
  ['shifted', { element: lagrange(3), domain: disk, enforce: { form: 'nitsche' } }],
])('the system of a %s problem', (_, more) => {
  const solved = solve({
    mesh: unitBox('triangle', 4),
    exact: CUBIC[2],
    boundaries: { '*': dirichlet('exact') },
    ...more,
  });

  it('is satisfied by its solution, and by the exact one if that is in the space', async () => {
    const { system } = await solved;
    const { matrix, rightHandSide, solution } = system.assemble();
    expect(largestGap(multiply(matrix, solution), rightHandSide)).toBeLessThan(1e-12);
    expect(system.truncation()).toBeLessThan(1e-11);
  });

  it('has the condition numbers of a dense SVD', async () => {
    const { system, piecewise } = await solved;
    const whole = dense(system.assemble().matrix);
    const scales = Matrix.diag(whole.diag().map((entry) => Math.abs(entry) ** -0.5));
    // At order 3 each triangle has one interior unknown, and those come last.
    const [n, m] = [whole.rows, whole.rows - piecewise.mesh.blocks[0].count];
    const interior = Matrix.diag(
      whole
        .diag()
        .slice(m)
        .map((entry) => 1 / entry),
    );
    const schur = whole.subMatrix(0, m - 1, 0, m - 1).sub(
      whole
        .subMatrix(0, m - 1, m, n - 1)
        .mmul(interior)
        .mmul(whole.subMatrix(m, n - 1, 0, m - 1)),
    );
    for (const [kind, matrix] of Object.entries({
      full: whole,
      scaled: scales.mmul(whole).mmul(scales),
      condensed: schur,
    })) {
      expect((await system.conditioning(kind)).conditionNumber / condition(matrix)).toBeCloseTo(1, 3);
    }
  });
});

describe('a prepared problem', () => {
  const problem = {
    mesh: unitBox('triangle', 6),
    domain: disk,
    element: lagrange(3),
    boundaries: { rim: dirichlet(0) },
  };

  it("takes one solution's trace and flux as the next one's data", async () => {
    const prepared = await prepare(problem);
    const first = await prepared.solve({ boundaries: { rim: dirichlet('x - 0.5') } });
    const fromFlux = await prepared.solve({ boundaries: { rim: dirichlet(first.flux) } });
    expect(fromFlux.errors('(x - 0.5)/0.36').max).toBeLessThan(1e-11);
    const fromTrace = await prepared.solve({ source: first.trace });
    expect(fromTrace.errors('(x - 0.5)*(0.36^2 - (x - 0.5)^2 - (y - 0.52)^2)/8').max).toBeLessThan(1e-13);
    expect(fromFlux.errors(first).max).toBeCloseTo(1 - 0.36, 1);
  });

  it('refuses data that would change its matrix', async () => {
    await expect((await prepare(problem)).solve({ boundaries: { rim: neumann(0) } })).rejects.toThrow(
      /changes the matrix/,
    );
  });
});
