// The part of all space that is worth showing.
import type { Bounds } from '../geometry/shape.js';
import { enclose, pointBox } from '../geometry/spans.js';
import type { Span } from './panel.js';
import type { Body, Staged } from './scene.js';
import { domainBox } from './view.js';

/** A body this many times as large as the electrodes, such as a substrate or a ground, need not be seen whole. */
const VAST = 5;
/** The room around the bodies, and the least ratio of the window's sides. */
const [ROOM, LEAST_ASPECT] = [0.4, 0.6];

const sizeOf = ({ min, max }: Bounds): number => Math.max(max[0] - min[0], max[1] - min[1]);

/** The distance between two boxes, along the axis on which it is greater. */
const gapBetween = (a: Bounds, b: Bounds): number =>
  Math.max(...[0, 1].map((i) => Math.max(a.min[i] - b.max[i], b.min[i] - a.max[i], 0)));

function focusOf({ model, coordinates }: Staged): Bounds | undefined {
  const least = [coordinates === 'axisymmetric' ? 0 : -Infinity, model.problem.groundPlane ?? -Infinity];
  const boxesOf = (bodies: readonly Body[]): Bounds[] | undefined => {
    const boxes = bodies.flatMap(({ shape }) => shape?.outline.bounds ?? []);
    const cut = boxes.map(({ min, max }) => ({ min: least.map((low, i) => Math.max(low, min[i])), max }));
    return boxes.length < bodies.filter(({ shape }) => shape).length ? undefined : cut;
  };
  const [conductors, materials] = [boxesOf(model.conductors), boxesOf(model.materials)];
  if (!conductors || !materials || model.chargeDensity.constant !== 0) return undefined;
  const charges = model.pointCharges.map(({ at }) => pointBox(at));
  const all = [...conductors, ...materials, ...charges];
  const smallest = (conductors.length > 0 ? conductors : all).reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));
  const gaps = [...conductors, ...charges].map((box) => gapBetween(smallest, box));
  const scale = Math.max(sizeOf(smallest), ...gaps);
  const isVast = (box: Bounds): boolean => conductors.length > 0 && sizeOf(box) > VAST * scale;
  const core = enclose(all.filter((box) => !isVast(box)));
  // Of a vast body, the part across from the core: all of it along an axis on which it is thin.
  const nearPart = (box: Bounds): Bounds => {
    const clamp = (x: number, i: number): number => Math.min(Math.max(x, box.min[i]), box.max[i]);
    const reach = (end: Bounds['min'], sign: number): number[] =>
      [0, 1].map((i) => clamp(end[i] + (sign * scale) / 2, i));
    return { min: reach(core.min, -1), max: reach(core.max, 1) };
  };
  const ground = model.problem.groundPlane === undefined ? [] : [pointBox([core.min[0], model.problem.groundPlane])];
  const focus = enclose([core, ...all.filter(isVast).map(nearPart), ...ground]);
  return sizeOf(focus) > 0 ? focus : undefined;
}

/** A window on a problem that fills the plane or the half-plane. */
export function openWindow(solution: Staged): Span[] {
  const focus = focusOf(solution);
  const room = focus ? ROOM * sizeOf(focus) : 0;
  const box = focus ? [0, 1].map((i) => ({ min: focus.min[i] - room, max: focus.max[i] + room })) : domainBox(solution);
  const { groundPlane } = solution.model.problem;
  const floors = [solution.coordinates === 'axisymmetric' ? 0 : undefined, groundPlane];
  const cut = box.map(({ min, max }, i) => ({ min: floors[i] ?? min, max }));
  const longest = Math.max(...cut.map(({ min, max }) => max - min));
  return cut.map(({ min, max }, i) => {
    const lacking = Math.max(0, LEAST_ASPECT * longest - (max - min));
    if (floors[i] === undefined) return { min: min - lacking / 2, max: max + lacking / 2 };
    return { min: i === 0 ? min : min - longest / 40, max: max + lacking };
  });
}
