import { formatPoint } from '../errors.js';
import type { Potential } from './potential.js';

/** The last Legendre term of the density, summed over the panels, may be this share of the density itself. */
const UNRESOLVED = 0.02;

/** Reasons to doubt a solution. */
export function doubtsAbout({ system, layer }: Potential): string[] {
  const { panels, problem, sources, roundOff } = system;
  const doubts: string[] = [];
  const [n, gross] = [
    problem.order + 1,
    system.measures.reduce((sum, m, i) => sum + m * Math.abs(layer.density[i]), 0),
  ];
  const tails = panels.map(({ basis, unknowns, measures }) => {
    const term = (k: number): number =>
      unknowns.reduce(
        (sum, i, j) => sum + (basis.legendre[k * n + j] * layer.density[i] * measures[j]) / basis.weights[j],
        0,
      );
    return n > 4 ? Math.abs(term(n - 1)) : 0;
  });
  const tail = tails.reduce((a, b) => a + b, 0);
  // A constant u has no density, and what is found is noise.
  const noise = 1e-7 * Math.abs(layer.constant) * (problem.coordinates === 'axisymmetric' ? problem.size : 1);
  if (tail > UNRESOLVED * gross + noise + 1e-7 * sources.gross) {
    const worst = panels[tails.indexOf(Math.max(...tails))];
    doubts.push(`The panels are too long for the data near ${formatPoint(worst.origin)}. Choose a smaller size.`);
  }
  if (roundOff > 1e-5)
    doubts.push(`Rounding may have left only ${Math.floor(-Math.log10(roundOff))} digits of the surface density.`);
  if (sources.volume.missed > Math.max(0.1 ** problem.order, 1e-8)) {
    const share = sources.volume.missed.toPrecision(1);
    doubts.push(
      `The source is too rough for cell integration, which may miss ${share} of it. Give any jump a shape of its own.`,
    );
  }
  return doubts;
}
