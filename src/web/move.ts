// Moves a shape by rewriting the coordinates in a case's text.
import svgpath from 'svgpath';
import { type Document, isScalar, isSeq, type Scalar, visit } from 'yaml';
import type { KeyPath } from '../errors.js';
import { extentOf, outlineOf, spliced } from './case-text.js';

/** The keys that hold the points of each kind of shape. A polygon or polyline is itself a list of points. */
const POINT_KEYS: Record<string, readonly string[] | undefined> = {
  circle: ['center'],
  ellipse: ['center'],
  rectangle: ['min', 'max'],
};

/** a + b without the round-off that would show as 0.30000000000000004. */
function sum(a: number, b: number): number {
  const decimals = 13 - Math.ceil(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  return Number((a + b).toFixed(Math.max(0, Math.min(100, decimals)))) + 0;
}

/** A formula plus a number, which joins a number that it already ends with. */
function offsetFormula(formula: string, shift: number): string {
  const isSum = !/[?<>=&|!]/.test(formula.replace(/\(.*\)/s, (inner) => (/\).*\(/s.test(inner) ? inner : '')));
  const [, head, sign, size] = (isSum && /^(.*[\p{L}\d)]) ([+-]) (\d+\.?\d*(?:e-?\d+)?)$/su.exec(formula)) || [];
  const base = head ?? (isSum ? formula : `(${formula})`);
  const offset = head ? sum(Number(sign + size), shift) : shift;
  return offset === 0 ? base : `${base} ${offset < 0 ? '-' : '+'} ${Math.abs(offset)}`;
}

const quotedAs = ({ type }: Scalar, text: string): string => (type === 'PLAIN' ? text : JSON.stringify(text));

/** The number behind a coordinate that is a parameter used nowhere else; otherwise the coordinate itself. */
function sourceOf(document: Document, coordinate: Scalar): Scalar {
  const name = coordinate.value;
  const parameter = typeof name === 'string' && document.getIn(['parameters', name], true);
  if (!isScalar(parameter) || typeof parameter.value !== 'number') return coordinate;
  let uses = 0;
  visit(document, {
    Scalar(role, { value }) {
      if (role !== 'key' && typeof value === 'string')
        uses += value.split(/[^\p{L}\d_]/u).filter((word) => word === name).length;
    },
  });
  return uses === 1 ? parameter : coordinate;
}

/**
 * A function that gives the text with the shape at `key` moved by (dx, dy). Undefined if the shape is not written out
 * there, as with an alias.
 */
export function shapeMover(text: string, key: KeyPath): ((shift: readonly number[]) => string) | undefined {
  const document = outlineOf(text);
  const shape = document?.getIn(key, true);
  if (!document || !shape) return undefined;
  if (key.at(-1) === 'path' && isScalar(shape)) {
    return ([dx, dy]) => {
      if (dx === 0 && dy === 0) return text;
      const moved = svgpath(`${shape.value}`).translate(dx, dy).round(14).toString();
      return spliced(text, [{ ...extentOf(text, shape), insert: JSON.stringify(moved) }]);
    };
  }
  const named = POINT_KEYS[`${key.at(-1)}`]?.map((name) => document.getIn([...key, name], true));
  const points = named ?? (isSeq(shape) ? shape.items : [undefined]);
  const coordinates = points.flatMap((point) => (isSeq(point) && point.items.length === 2 ? point.items : [undefined]));
  if (!coordinates.every(isScalar)) return undefined;
  const sources = coordinates.map((coordinate) => sourceOf(document, coordinate));
  return (shift) => {
    const splices = sources.flatMap((node, k) => {
      const [{ value }, by] = [node, shift[k % 2]];
      if (by === 0) return [];
      const insert = typeof value === 'number' ? `${sum(value, by)}` : quotedAs(node, offsetFormula(`${value}`, by));
      return { ...extentOf(text, node), insert };
    });
    return spliced(text, splices);
  };
}
