import { expect, test } from 'vitest';
import { Influence } from '../../src/bem/influence.js';
import { Panel, panelBasis } from '../../src/bem/panel.js';
import { segment } from '../../src/geometry/curve.js';

test("Nagel's closed forms equal quadrature, beside a strip, on it and at its ends", () => {
  const curve = segment([1, 2], [1.3, 2.4]);
  const [closed, numerical] = [curve, { ...curve, straight: false }].map(
    (own) => new Panel({ border: { curve: own }, t0: 0, t1: 1, power: 1 }, panelBasis(1, true), false),
  );
  const influence = new Influence(1);
  const at = (panel, dx, dy, wanted) => [...influence.of(panel, { x: 1, y: 2, dx, dy, s: -1 }, wanted).subarray(0, 6)];
  for (const [dx, dy] of [
    [0.2, 0.1],
    [0.15, 0.2 + 1e-6],
    [-0.03, -0.04],
    [2, -1],
  ]) {
    const expected = at(numerical, dx, dy, 3);
    at(closed, dx, dy, 3).forEach((value, k) => expect(value).toBeCloseTo(expected[k], 8));
  }
  for (const share of [0, 0.5, 1]) {
    const [found, expected] = [closed, numerical].map((panel) => at(panel, 0.3 * share, 0.4 * share, 1));
    for (const k of [0, 3]) expect(found[k]).toBeCloseTo(expected[k], 10);
  }
});
