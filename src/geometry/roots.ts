type Curve = (t: number) => number;

/** The value, or zero if it is lost in noise. */
export const snap = (value: number, noise: number): number => (Math.abs(value) <= noise ? 0 : value);

/** The root of f between a and b, where it has the values fa and fb of opposite signs (Anderson and Björck). */
export function bracketedRoot(f: Curve, a: number, b: number, fa: number, fb: number): number {
  const tolerance = Number.EPSILON * Math.max(Math.abs(a), Math.abs(b));
  for (let step = 1; step < 200 && Math.abs(b - a) > tolerance; step++) {
    let t = b - (fb * (b - a)) / (fb - fa);
    if (step > 2 && Math.abs(t - b) <= tolerance) {
      // A tiny step proves nothing until the sign changes across it.
      t = b + Math.sign(a - b) * tolerance;
    }
    if (!((t - a) * (t - b) < 0) || (step > 8 && step % 2 === 1)) t = (a + b) / 2;
    const ft = f(t);
    if (ft === 0) return t;
    if (ft < 0 === fb < 0) fa *= ft / fb < 1 ? 1 - ft / fb : 0.5;
    else {
      a = b;
      fa = fb;
    }
    b = t;
    fb = ft;
  }
  return b;
}

/** Looks between a and b for a point where sign · f < −noise, by golden-section search for its minimum. */
function dip(f: Curve, a: number, b: number, sign: number, noise: number): number | undefined {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let t = a + ratio * (b - a);
  let ft = sign * f(t);
  for (let step = 0; step < 40 && ft >= -noise; step++) {
    const s = b + ratio * (a - b);
    const fs = sign * f(s);
    if (fs < ft) [b, t, ft] = [t, s, fs];
    else [a, b] = [b, s];
  }
  return ft < -noise ? t : undefined;
}

/**
 * The points of [0, length] where f changes sign, unordered, from `count` equal steps. Two roots within one step are found
 * if the samples dip towards them steeply enough to reach zero. Samples within `noise` of zero are roots.
 */
export function sampledRoots(f: Curve, length: number, count: number, noise: number): number[] {
  const at = (k: number): number => (k / count) * length;
  const values: number[] = [];
  for (let k = 0; k <= count; k++) values.push(snap(f(at(k)), noise));
  const roots: number[] = [];
  for (let k = 0; k <= count; k++) {
    const here = values[k];
    if (here === 0) roots.push(at(k));
    else if (k < count && here * Math.sign(values[k + 1]) < 0) {
      roots.push(bracketedRoot(f, at(k), at(k + 1), here, values[k + 1]));
    }
    const [left, right] = [Math.max(k - 1, 0), Math.min(k + 1, count)];
    const sign = Math.sign(values[left] + values[right]);
    const least = sign * here;
    if (!(least >= 0 && sign * values[left] >= least && sign * values[right] >= least)) continue;
    const middle = Math.min(Math.max(k, 1), count - 1);
    if (!(least < sign * (values[middle - 1] - 2 * values[middle] + values[middle + 1]))) continue;
    const t = dip(f, at(left), at(right), sign, noise);
    if (t === undefined) continue;
    for (const end of [left, right]) {
      if (values[end] !== 0) roots.push(bracketedRoot(f, at(end), t, values[end], f(t)));
    }
  }
  return roots;
}

/** The roots in (0, 1) of the parabola with these values at 0, ½ and 1. One that touches zero within `noise` has one. */
export function parabolaRoots(start: number, middle: number, end: number, noise: number): number[] {
  const a = 2 * (start - 2 * middle + end);
  const b = end - start - a;
  const discriminant = b * b - 4 * a * start;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  const touches = start * end >= 0 && Math.abs(discriminant) <= 4 * Math.abs(a) * noise;
  const roots = touches ? [-b / (2 * a)] : end === 0 ? [start / a] : [q / a, start / q];
  return roots.filter((t) => t > 0 && t < 1);
}
