import { formatPoint, InputError } from '../errors.js';
import type { Field } from '../problem/field.js';
import type { PointSource } from '../problem/problem.js';
import { locate } from '../mesh/locate.js';
import { assembleLoad } from './load.js';
import type { CellPoints, Region } from './region.js';
import { blockAt, scatterCell, type Space } from './space.js';

/** The right side of the equation: a density, and sources concentrated at points. */
export interface Sources {
  readonly density: Field;
  readonly points: readonly (CellPoints & { readonly strength: number })[];
}

export function locateSources(region: Region, density: Field, sources: readonly PointSource[] = []): Sources {
  const points = sources.map(({ at, strength }, index) => {
    const key = ['pointSources', index];
    if (at?.length !== region.mesh.dimension || ![...Array.from(at), strength].every(Number.isFinite)) {
      throw new InputError(
        `Expected { at, strength } with ${region.mesh.dimension} finite coordinates and a finite strength.`,
        { key },
      );
    }
    const found = region.locate(at, false) && locate(region.mesh, at);
    if (!found)
      throw new InputError(`The point ${formatPoint(at)} is outside the domain, or too near its embedded boundary.`, {
        key,
      });
    return { ...found, strength };
  });
  return { density, points };
}

/** ∫ f v + Σ strength · v(point), for every function v of the space. */
export function assembleSources(space: Space, { density, points }: Sources): Float64Array {
  const load = assembleLoad(space, density);
  for (const { cell, reference, strength } of points) {
    scatterCell(
      space,
      cell,
      blockAt(space, cell)
        .basis.tabulate(reference)
        .values.map((value) => strength * value),
      load,
    );
  }
  return load;
}
