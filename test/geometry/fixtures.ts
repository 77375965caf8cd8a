/** A seeded generator of numbers in (0, 1). */
export function random(seed) {
  let state = 7919 * seed + 104729;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

const radius = (t) => 0.3 + 0.06 * Math.cos(5 * t);
const slope = (t) => -0.3 * Math.sin(5 * t);

/** The curve r = 0.3 + 0.06 cos 5θ about (0.5, 0.5). */
export const flower = {
  value: (x, y) => Math.hypot(x - 0.5, y - 0.5) - radius(Math.atan2(y - 0.5, x - 0.5)),
  at: (t) => [0.5 + radius(t) * Math.cos(t), 0.5 + radius(t) * Math.sin(t)],
  speed: (t) => Math.hypot(radius(t), slope(t)),
  normal: (t) => [
    (radius(t) * Math.cos(t) + slope(t) * Math.sin(t)) / flower.speed(t),
    (radius(t) * Math.sin(t) - slope(t) * Math.cos(t)) / flower.speed(t),
  ],
};
