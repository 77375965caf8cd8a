import { buildShape } from '../../case/domain.js';
import type { Case, ShapeSpec } from '../../case/schema.js';
import type { KeyPath } from '../../errors.js';
import { isRecord } from '../../problem/validate.js';
import type { Handle } from '../protocol.js';

const MOVABLE = ['circle', 'ellipse', 'rectangle', 'polygon', 'polyline', 'path'];
const COMBINED = ['union', 'intersection', 'difference'];
/** More would bury the picture under their grips. */
const MOST_HANDLES = 24;
const CURVE_SEGMENTS = 96;

function primitives(shape: ShapeSpec, key: KeyPath, owner?: string): Handle[] {
  const name = shape.name ?? owner;
  return Object.entries(shape).flatMap(([kind, value]) => {
    if (COMBINED.includes(kind))
      return (value as ShapeSpec[]).flatMap((part, k) => primitives(part, [...key, kind, k], name));
    if (!MOVABLE.includes(kind)) return [];
    const outline = buildShape(shape, 2, key)
      .outline.curves()
      .flatMap(({ curve }) => {
        const segments = curve.straight ? 1 : CURVE_SEGMENTS;
        return Array.from({ length: segments + 1 }, (_, k) => curve.point(k / segments)).flat();
      });
    return outline.length > 0 ? { key: [...key, kind], label: name ? `${kind} “${name}”` : kind, outline } : [];
  });
}

/** Every `shape` of a conductor, a material or the like, at any depth. */
function bodies(data: unknown, key: KeyPath): Handle[] {
  if (!isRecord(data) || key.length > 3) return [];
  return Object.entries(data).flatMap(([name, value]) =>
    name === 'shape' && key.length === 3 && isRecord(value)
      ? primitives(value as ShapeSpec, [...key, name], `${key.at(-1)}`)
      : bodies(value, [...key, name]),
  );
}

/** The plane shapes of a case. Level sets have no coordinates to move. */
export function shapesOf(spec: Case): Handle[] {
  return [...(spec.domain ? primitives(spec.domain, ['domain']) : []), ...bodies({ ...spec, study: undefined }, [])];
}

export const handlesOf = (spec: Case): Handle[] => shapesOf(spec).slice(0, MOST_HANDLES);
