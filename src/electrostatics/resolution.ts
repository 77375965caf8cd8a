// What elements and grids have in common where they warn that their cells are too large.
import { formatPoint } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import type { Field } from '../problem/field.js';
import type { Model } from './model.js';

const varies = ({ constant }: Field): boolean => constant === undefined;

/** Which data are formulas or functions somewhere. */
export const varyingData = ({
  chargeDensity,
  materials,
}: Model): Record<'chargeDensity' | 'permittivity', boolean> => ({
  chargeDensity: [chargeDensity, ...materials.map((material) => material.chargeDensity)].some(varies),
  permittivity: materials.some(({ permittivity }) => permittivity.some(varies)),
});

export const thinWireWarning = (place: Vector): string =>
  `The boundary at ${formatPoint(place)} is much nearer to the axis than its cells are wide, so they cannot follow the field around it, and results may be far off. Use mesh: { size } with finite or boundary elements.`;
