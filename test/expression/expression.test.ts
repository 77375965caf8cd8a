import fc from 'fast-check';
import jsep from 'jsep';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { derivative } from '../../src/expression/derivative.js';
import { erf, erfc } from '../../src/expression/erf.js';
import { batchFunction, pointFunction } from '../../src/expression/evaluate.js';
import { nodesOf, variable } from '../../src/expression/expression.js';
import { parse } from '../../src/expression/parse.js';
import { FUNCTIONS } from '../../src/expression/vocabulary.js';

const scope = new Map(['x', 'y'].map((name) => [name, variable(name)]));
const read = (text) => parse(text, scope);
const at = (text, x, y) => pointFunction(read(text))(x, y);
const slope = (text, x, y) => pointFunction(derivative(read(text), 'x'))(x, y);

describe('reading', () => {
  // prettier-ignore
  test.each([
    ['-y^2', -9], ['(-y)^2', 9], ['2^3^2', 512], ['2^-x', 0.25], ['2^-x^2', 1 / 16], ['-x^-1', -0.5], ['1 - x - y', -4],
    ['12/x/y', 2], ['x*-y**2', -18], ['--x', 2], ['PI + π - 2*pi', 0], ['x − y × 2 ÷ 4', 0.5], ['-x² + y³', 23],
    ['10⁻³', 1e-3], ['1E-3', 1e-3], ['5. + .5', 5.5], ['x > 1?.5:7', 0.5], ['x < 1 ? 1 : y < 1 ? 2 : 3', 3],
    ['0 < x < 1', 0], ['3 > x ≥ 2', 1], ['(0 < x) < 2', 1], ['x == 2 && !(y != 3)', 1], ['0 || x', 1],
    ['1.6e-19 == 0', 0], ['mod(-x, y)', 1], ['max(1,5,x)', 5], ['hypot(x, y, 6)', 7], ['ln(e)', 1], ['(-x)^3', -8],
    ['(-x)^y', -8], ['x > 0 ? 1 : sqrt(-x)', 1], ['hypot(x*1e200, 0)/1e200', 2], ['1/sqrt(eps0*mu0)/299792458', 1],
  ])('%s is %d at (2, 3)', (text, value) => expect(at(text, 2, 3)).toBeCloseTo(value, 10));

  test.each([
    ['2x', /character 2 of "2x".*2\*x/],
    ['(x+1)(y+1)', /operator is missing/],
    ['0,5*x', /point.*0\.5/],
    ['1,000.5', /: 1000\.5\./],
    ['1,500', /1\.500 or 1500/],
    ['1 000', /no thousands separator/],
    ['1.5D-3', /1\.5e-3/],
    ['sin(0,5)', /takes 1 argument, but has 2.*0\.5/],
    ['max(0,5, x)', /Ambiguous comma/],
    ['1 + sine(x)', /"sine" at character 5.*Did you mean "sin"/],
    ['sin x', /sin\(x\)/],
    ['sin^2(x)', /sin\(…\)\^2/],
    ['xy', /x\*y/],
    ['x(1-x)', /x\*\(/],
    ['constructor', /Unknown name/],
    ['__proto__(1)', /Unknown function/],
    ['this', /Unknown name/],
    ['process.exit(0)', /Unexpected "\."/],
    ['(x', /never closed/],
    ['x ? 1', /has no ":"/],
    ['x +', /missing after/],
    [' ', /empty/],
    ['('.repeat(5000) + 'x' + ')'.repeat(5000), /limit of 200/],
    ['-'.repeat(5000) + 'x', /limit of 200/],
    ['x?1:'.repeat(5000) + 'x', /limit of 200/],
    ['x^'.repeat(5000) + 'x', /limit of 200/],
    ['x+'.repeat(60_000) + 'x', /limit is 100000/],
  ])('refusal %#', (text, message) => expect(() => read(text)).toThrow(message));

  test('neither follows nor changes the jsep grammar of a host program', () => {
    expect(at('1 + x^3', 2)).toBe(9);
    expect(jsep('1 + x^3').operator).toBe('^');
    jsep.removeBinaryOp('*');
    expect(at('x*x', 3)).toBe(9);
    jsep.addBinaryOp('*', 10);
  });

  test('a mutated formula gives a number or an InputError', () => {
    const original = 'x > 0 && !y ? -sin(2*pi*x)^2 : max(1e-3, (y - .5)/x²)';
    const edit = fc.tuple(fc.nat(original.length), fc.nat(3), fc.constantFrom('', ...original, ...'[]"\'.;=|é😀'));
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const text = edits.reduce((s, [from, cut, put]) => s.slice(0, from) + put + s.slice(from + cut), original);
      try {
        return typeof slope(text, 0.3, 0.4) === 'number';
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});

describe('derivatives', () => {
  const calls = [...FUNCTIONS].map(([name, { arity }]) => {
    const first = name.endsWith('cosh') ? '1 + x*y' : 'x*y';
    return arity === 1 ? `${name}(${first})` : `${name}(${first}, 0.35 - x^2)`;
  });

  test.each([...calls, 'x^x', '2^x/(x + y)', 'x < y ? x^-2 : x'])('of %s match differences, twice', (text) => {
    for (const expression of [read(text), derivative(read(text), 'x')]) {
      const f = (x) => pointFunction(expression)(x, 0.7);
      const h = 1e-4;
      const difference = (8 * (f(0.4 + h) - f(0.4 - h)) - f(0.4 + 2 * h) + f(0.4 - 2 * h)) / (12 * h);
      expect(pointFunction(derivative(expression, 'x'))(0.4, 0.7)).toBeCloseTo(difference, 7);
    }
  });

  test('of powers hold at zero and below', () => {
    expect([slope('x^3', 0), slope('x^3', -2), slope('x^2.5', 0), slope('x^y', -2, 3)]).toEqual([0, 12, 0, 12]);
    expect(slope('x^41', -1)).toBe(41);
  });

  test('of a long product stay in proportion to it', () => {
    const factors = Array.from({ length: 3000 }, (_, k) => `exp(x/${k + 1})`);
    const product = read(factors.join('*'));
    const second = derivative(derivative(product, 'x'), 'x');
    const harmonic = factors.reduce((total, _, k) => total + 1 / (k + 1), 0);
    expect(nodesOf(second).length).toBeLessThan(10 * nodesOf(product).length);
    expect(pointFunction(second)(0)).toBeCloseTo(harmonic ** 2, 9);
  });
});

test('a batch agrees with plain arithmetic across chunks', () => {
  const values = Float64Array.from({ length: 2002 }, (_, k) => Math.cos(k));
  const out = new Float64Array(1001);
  const columns = [0, 1].map((offset) => ({ values, offset, stride: 2 }));
  batchFunction(read('sin(x*y)^2 + (x < y ? sin(y*x) : x^5) / (2 + x*y)'), ['x', 'y'])(columns, out);
  out.forEach((value, q) => {
    const [x, y] = values.subarray(2 * q);
    expect(value).toBeCloseTo(Math.sin(x * y) ** 2 + (x < y ? Math.sin(x * y) : x ** 5) / (2 + x * y), 14);
  });
});

// From the C library, through Python's math module.
test.each([
  [-1.3, -0.9340079449406524, 1.9340079449406524],
  [1e-9, 1.1283791670955127e-9, 0.9999999988716208],
  [0.49, 0.511668261188523, 0.4883317388114769],
  [0.5, 0.5204998778130465, 0.4795001221869535],
  [1, 0.8427007929497149, 0.15729920705028513],
  [2.7, 0.9998656672600594, 0.00013433273994052422],
  [6.2, 1.0, 1.816675617238127e-18],
  [6.3, 1.0, 5.124221687395715e-19],
  [25.1, 1.0, 5.514940189685639e-276],
])('erf and erfc at %d are right to the last digits', (x, value, complement) => {
  expect(Math.abs(erf(x) / value - 1)).toBeLessThan(1e-15);
  expect(Math.abs(erfc(x) / complement - 1)).toBeLessThan(1e-15);
});
