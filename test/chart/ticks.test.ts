import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diverging, sequential } from '../../src/plot/colours.js';
import { ticks } from '../../src/chart/ticks.js';
import { numberIn } from '../plot/xml.js';

test('labels, read with the power and the offset in the title, give the values of the ticks', () => {
  const powers = fc.integer({ min: -30, max: 30 });
  const shifts = fc.constantFrom(0, -0.5, -1, 3, -47.3, 1e4, 123456789.5, -1e10);
  const spans = fc.double({ min: 1, max: 10, noNaN: true });
  const property = fc.property(powers, shifts, spans, fc.integer({ min: 3, max: 12 }), (power, shift, span, count) => {
    const length = span * 10 ** power;
    const { values, labels, title } = ticks(shift * length, (shift + 1) * length, count);
    const [, sign, offset = '0', exponent = '0'] = title('u')
      .replace(/<[^>]*>/g, '')
      .match(/^u(?: ([+−]) (\S+))?(?:\s\(×10(\S+)\))?$/)!;
    expect(new Set(labels).size).toBeGreaterThanOrEqual(2);
    labels.forEach((label, k) => {
      const read = numberIn(label) * 10 ** numberIn(exponent) + (sign === '+' ? -1 : 1) * numberIn(offset);
      expect(Math.abs(read - values[k]) / length).toBeLessThan(1e-4);
      expect(label).toMatch(/^−?[\d.]{1,9}$/);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('lightness alone orders each scale, so that it can be read without seeing hue', () => {
  const luminance = (colour) =>
    colour.reduce((sum, part, k) => sum + [0.2126, 0.7152, 0.0722][k] * (part / 255) ** 2.2, 0);
  for (let k = 0; k < 16; k++) {
    expect(luminance(sequential((k + 1) / 16))).toBeGreaterThan(luminance(sequential(k / 16)));
    expect(luminance(diverging((k + 1) / 32))).toBeGreaterThan(luminance(diverging(k / 32)));
    expect(luminance(diverging(1 - k / 32)) / luminance(diverging(k / 32))).toBeCloseTo(1, 0);
  }
});
