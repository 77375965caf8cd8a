import { circle, difference, ellipse, path, polygon, polyline, rectangle, union } from '../../src/index.js';

/**
 * Random options for the mesher. Coordinates come from a coarse grid, so that shapes often touch and share sides, and
 * some are then nudged by a tiny amount, which opens thin gaps and overlaps.
 */
export function randomScene(seed: number) {
  let state = seed;
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), 1 | state);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), 61 | bits);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const scale = pick([1e-6, 1e-3, 1, 1, 1e3, 1e6]);
  const nudge = pick([0, 0, 0.3, 1e-2, 1e-4, 1e-6, 1e-8]);
  const nudged = (value) => scale * (value + (random() < 0.4 ? nudge * (random() - 0.5) : 0));
  const coordinate = () => nudged(pick([-1.5, -1, -0.5, 0, 0.5, 1, 1.5]));
  const length = () => nudged(pick([0.25, 0.5, 0.5, 1, 1, 1.5]));
  const point = () => [coordinate(), coordinate()];
  const step = ([x, y]) => [x + length(), y + length()];
  const solids = [
    (a) => circle({ center: a, radius: length() }),
    (a) => circle({ center: a, radius: length() }),
    (a) => ellipse({ center: a, radii: [length(), length()], angle: pick([0, 0, 0.7]) }),
    (a) => rectangle({ min: a, max: step(a) }),
    (a) => polygon({ points: [a, [a[0] + length(), a[1]], step(a)] }),
    (a) => path({ data: `M ${a} C ${point()} ${point()} ${step(a)} Q ${point()} ${a}` }),
  ];
  const solid = () => pick(solids)(point());
  const shapes = [
    solid,
    solid,
    solid,
    () => pick([union, difference])([solid(), solid()]),
    (a) => polyline({ points: [a, step(a), point()] }),
    (a) => path({ data: `M ${a} A ${length()} ${length()} 0 0 1 ${step(a)}` }),
  ];
  const some = (prefix) =>
    Array.from({ length: pick([0, 1, 1, 2]) }, (_, k) => ({ name: prefix + k, shape: pick(shapes)(point()) }));
  const reach = 2 * scale;
  return {
    domain: pick([
      circle({ center: [0, 0], radius: reach, name: 'rim' }),
      rectangle({ min: [-reach, -reach], max: [reach, reach], name: 'rim' }),
    ]),
    holes: some('hole'),
    regions: some('region'),
    size: pick([0.5, 1, 10]) * scale,
    order: pick([1, 2, 3, 4, 6]),
    axisymmetric: random() < 0.25,
  };
}
