import { erf, erfc } from './erf.js';

/**
 * One operation over a run of the memory m: results go to m[o] … m[end − 1], and the operands start at a, b and c.
 * Each has a loop of its own, because a shared loop would call through a pointer and box every number.
 */
export type Kernel = (m: Float64Array, o: number, end: number, a: number, b: number, c: number) => void;

const TURN = 2 * Math.PI;
const ALMOST_A_TURN = TURN * (1 - Number.EPSILON);

/** The polar angle in [0, 2π). */
function angle(y: number, x: number): number {
  const signed = Math.atan2(y, x);
  return signed < 0 ? Math.min(signed + TURN, ALMOST_A_TURN) : signed;
}

/** Math.hypot is slow, and is needed only where the squares leave the range of doubles. */
function hypot(a: number, b: number): number {
  const square = a * a + b * b;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(a, b);
}

/** The remainder with the sign of b. */
function mod(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

export const KERNELS = {
  add(m, o, end, a, b) {
    while (o < end) m[o++] = m[a++] + m[b++];
  },
  subtract(m, o, end, a, b) {
    while (o < end) m[o++] = m[a++] - m[b++];
  },
  multiply(m, o, end, a, b) {
    while (o < end) m[o++] = m[a++] * m[b++];
  },
  divide(m, o, end, a, b) {
    while (o < end) m[o++] = m[a++] / m[b++];
  },
  negate(m, o, end, a) {
    while (o < end) m[o++] = -m[a++];
  },
  less(m, o, end, a, b) {
    while (o < end) m[o++] = +(m[a++] < m[b++]);
  },
  atMost(m, o, end, a, b) {
    while (o < end) m[o++] = +(m[a++] <= m[b++]);
  },
  equal(m, o, end, a, b) {
    while (o < end) m[o++] = +(m[a++] === m[b++]);
  },
  select(m, o, end, a, b, c) {
    for (; o < end; a++, b++, c++) m[o++] = m[a] === 0 ? m[c] : m[b];
  },
  angle(m, o, end, a, b) {
    while (o < end) m[o++] = angle(m[a++], m[b++]);
  },
  hypot(m, o, end, a, b) {
    while (o < end) m[o++] = hypot(m[a++], m[b++]);
  },
  mod(m, o, end, a, b) {
    while (o < end) m[o++] = mod(m[a++], m[b++]);
  },
  erf(m, o, end, a) {
    while (o < end) m[o++] = erf(m[a++]);
  },
  erfc(m, o, end, a) {
    while (o < end) m[o++] = erfc(m[a++]);
  },
  pow(m, o, end, a, b) {
    while (o < end) m[o++] = Math.pow(m[a++], m[b++]);
  },
  atan2(m, o, end, a, b) {
    while (o < end) m[o++] = Math.atan2(m[a++], m[b++]);
  },
  min(m, o, end, a, b) {
    while (o < end) m[o++] = Math.min(m[a++], m[b++]);
  },
  max(m, o, end, a, b) {
    while (o < end) m[o++] = Math.max(m[a++], m[b++]);
  },
  sin(m, o, end, a) {
    while (o < end) m[o++] = Math.sin(m[a++]);
  },
  cos(m, o, end, a) {
    while (o < end) m[o++] = Math.cos(m[a++]);
  },
  tan(m, o, end, a) {
    while (o < end) m[o++] = Math.tan(m[a++]);
  },
  asin(m, o, end, a) {
    while (o < end) m[o++] = Math.asin(m[a++]);
  },
  acos(m, o, end, a) {
    while (o < end) m[o++] = Math.acos(m[a++]);
  },
  atan(m, o, end, a) {
    while (o < end) m[o++] = Math.atan(m[a++]);
  },
  sinh(m, o, end, a) {
    while (o < end) m[o++] = Math.sinh(m[a++]);
  },
  cosh(m, o, end, a) {
    while (o < end) m[o++] = Math.cosh(m[a++]);
  },
  tanh(m, o, end, a) {
    while (o < end) m[o++] = Math.tanh(m[a++]);
  },
  asinh(m, o, end, a) {
    while (o < end) m[o++] = Math.asinh(m[a++]);
  },
  acosh(m, o, end, a) {
    while (o < end) m[o++] = Math.acosh(m[a++]);
  },
  atanh(m, o, end, a) {
    while (o < end) m[o++] = Math.atanh(m[a++]);
  },
  exp(m, o, end, a) {
    while (o < end) m[o++] = Math.exp(m[a++]);
  },
  expm1(m, o, end, a) {
    while (o < end) m[o++] = Math.expm1(m[a++]);
  },
  log(m, o, end, a) {
    while (o < end) m[o++] = Math.log(m[a++]);
  },
  log1p(m, o, end, a) {
    while (o < end) m[o++] = Math.log1p(m[a++]);
  },
  log10(m, o, end, a) {
    while (o < end) m[o++] = Math.log10(m[a++]);
  },
  log2(m, o, end, a) {
    while (o < end) m[o++] = Math.log2(m[a++]);
  },
  sqrt(m, o, end, a) {
    while (o < end) m[o++] = Math.sqrt(m[a++]);
  },
  cbrt(m, o, end, a) {
    while (o < end) m[o++] = Math.cbrt(m[a++]);
  },
  abs(m, o, end, a) {
    while (o < end) m[o++] = Math.abs(m[a++]);
  },
  sign(m, o, end, a) {
    while (o < end) m[o++] = Math.sign(m[a++]);
  },
  floor(m, o, end, a) {
    while (o < end) m[o++] = Math.floor(m[a++]);
  },
  ceil(m, o, end, a) {
    while (o < end) m[o++] = Math.ceil(m[a++]);
  },
} satisfies Record<string, Kernel>;

export type Operator = keyof typeof KERNELS;
