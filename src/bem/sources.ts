// The part of u that is known beforehand: that of the sources in the volume and at points, and the applied one.
import { formatPoint, InputError } from '../errors.js';
import { mediumAt } from './borders.js';
import { kernel } from './kernel.js';
import { nearestPanel } from './nearest.js';
import type { Panel } from './panel.js';
import type { PanelProblem } from './problem.js';
import { sourceMesh } from './regions.js';
import { VolumeSources } from './volume.js';

export class Sources {
  readonly volume: VolumeSources;
  /** The sum of all sources, each over its κ, and of their magnitudes. */
  readonly net: number;
  readonly gross: number;
  private readonly points: { x: number; y: number; strength: number }[];
  private readonly term = new Float64Array(3);
  private readonly image = new Float64Array(3);

  constructor(
    private readonly problem: PanelProblem,
    panels: readonly Panel[],
  ) {
    this.points = problem.pointSources.map(({ at, strength }, index) => {
      const medium = mediumAt(problem, at);
      const isOnBorder = nearestPanel(panels, at[0], at[1], false) !== undefined;
      if (medium && !isOnBorder) return { x: at[0], y: at[1], strength: strength / medium.coefficient };
      const fault = isOnBorder ? 'on a boundary. Move it off, or use finite elements' : 'outside the domain';
      throw new InputError(`The point ${formatPoint(at)} lies ${fault}.`, { key: ['pointSources', index, 'at'] });
    });
    this.volume = new VolumeSources(sourceMesh(problem), problem);
    this.net = this.points.reduce((sum, { strength }) => sum + strength, this.volume.net);
    this.gross = this.points.reduce((sum, { strength }) => sum + Math.abs(strength), this.volume.gross);
  }

  /** Writes the value and the gradient. At a point source, its own singular part is left out. */
  at(x: number, y: number, wanted: number, out: Float64Array, spare = 0): Float64Array {
    const { ground, appliedGradient } = this.problem;
    const { image } = this;
    this.direct(x, y, wanted, out, spare);
    if (ground !== undefined) {
      this.direct(x, 2 * ground - y, wanted, image, spare);
      out[0] -= image[0];
      out[1] -= image[1];
      out[2] += image[2];
    }
    if (appliedGradient) {
      out[0] += appliedGradient[0] * x + appliedGradient[1] * (y - (ground ?? 0));
      out[1] += appliedGradient[0];
      out[2] += appliedGradient[1];
    }
    return out;
  }

  private direct(x: number, y: number, wanted: number, out: Float64Array, spare: number): void {
    const { term } = this;
    this.volume.add(x, y, wanted, out.fill(0), spare);
    for (const point of this.points) {
      if (x === point.x && y === point.y) continue;
      kernel(this.problem.coordinates === 'axisymmetric', x, x - point.x, y - point.y, point.strength, wanted, term, 0);
      for (let k = 0; k < 3; k++) out[k] += term[k];
    }
  }
}
