import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { withMeshFile, withSetting } from '../../src/web/case-text.js';
import { shapeMover } from '../../src/web/move.js';

describe('a setting', () => {
  const FORM = ['enforce', 'form'];

  it.each([
    ['a: 1 # one\n', 'a: 1 # one\nenforce: { form: skew }\n'],
    ['a:\n  b: 1 # one', 'a:\n  b: 1 # one\nenforce: { form: skew }'],
    ['enforce:   {form:  aubin}  # why\n', 'enforce:   {form:  skew}  # why\n'],
    ['enforce: { sliver: 0 } # why\n', 'enforce: { sliver: 0, form: skew } # why\n'],
    ['enforce:\n    sliver: 0 # why\n# next\na: 1\n', 'enforce:\n    sliver: 0 # why\n    form: skew\n# next\na: 1\n'],
    ['enforce: {}\n', 'enforce: { form: skew }\n'],
    ['enforce:\na: 1\n', 'enforce: { form: skew }\na: 1\n'],
    ['enforce: # why\na: 1\n', 'enforce: { form: skew } # why\na: 1\n'],
    ['a: &x { sliver: 0 }\nenforce: *x\n', 'a: &x { sliver: 0 }\nenforce: { sliver: 0, form: skew }\n'],
    ['{"a": 1}', '{"a": 1, "enforce": {"form":"skew"}}'],
  ])('is written into %j', (before, after) => expect(withSetting(before, FORM, 'skew')).toBe(after));

  it.each([
    ['a: 1\nenforce: { form: skew }\nb: 2\n', 'a: 1\nb: 2\n'],
    ['a: 1\nenforce: { form: skew } # why\n', 'a: 1\n# why\n'],
    ['enforce: { form: skew, sliver: 0 }', 'enforce: { sliver: 0 }'],
    ['enforce: { sliver: 0, form: skew }', 'enforce: { sliver: 0 }'],
    ['enforce:\n  form: skew\n  sliver: 0\n', 'enforce:\n  sliver: 0\n'],
    ['{"a": 1, "enforce": {"form": "skew"}}', '{"a": 1}'],
    ['a: 1\n', 'a: 1\n'],
  ])('is removed from %j', (before, after) => expect(withSetting(before, FORM, undefined)).toBe(after));

  it('leaves alone a text that is not sound', () => expect(withSetting('a: [1', FORM, 'skew')).toBeUndefined());

  it.each(['mesh:\n  box:\n    cells: 4 # few\n  refine: 2\nb: 1\n', 'mesh: { size: 0.1 } # few\nb: 1\n'])(
    'replaces the mesh of %j, whatever the name of the file',
    (text) => {
      const name = "é, #1: {it's}.msh";
      expect(parse(withMeshFile(text, name)!)).toEqual({ mesh: { file: name }, b: 1 });
      expect(withMeshFile(text, name)).toContain('# few');
    },
  );
});

describe('a moved shape', () => {
  const moved = (text, kind, shift = [0.1, -0.2]) => shapeMover(text, ['domain', kind])?.(shift);
  const circle = (center) => `domain: { circle: { center: [${center}], radius: 1 } } # disk`;

  it.each([
    ['0.2, 0.2', '0.3, 0'],
    ['-w/2,  h + 0.2', '-w/2 + 0.1,  h'],
    ['1 - 0.3, a * -0.2', '1 - 0.2, a * -0.2 - 0.2'],
    [`'a ? 1 : 2 + 3', "max(a, 2)"`, '"(a ? 1 : 2 + 3) + 0.1", "max(a, 2) - 0.2"'],
  ])('goes from [%s] to [%s]', (before, after) => expect(moved(circle(before), 'circle')).toBe(circle(after)));

  it('keeps the digits of micrometres', () =>
    expect(moved(circle('1.25e-7, 3e-6'), 'circle', [1e-9, 0])).toBe(circle('1.26e-7, 3e-6')));

  it('changes a parameter only if nothing else uses it', () => {
    const text = (parameters, center) => `parameters: { ${parameters} }\n${circle(center)}\nexact: b * x`;
    expect(moved(text('a: 1, b: 2', 'a, b'), 'circle')).toBe(text('a: 1.1, b: 2', 'a, b - 0.2'));
  });

  it('takes all its points along', () => {
    const shape = (kind, text) => parse(moved(`domain:\n  ${kind}: ${text}`, kind, [1, 2])!).domain[kind];
    expect(shape('rectangle', '{ min: [0, 0], max: [2, 1] }')).toEqual({ min: [1, 2], max: [3, 3] });
    expect(shape('polygon', '[[0, 0], [1, 0], [0, 1]]').flat()).toEqual([1, 2, 2, 2, 1, 3]);
    expect(shape('path', 'M 0 0 h 1 L 0 1 Z')).toBe('M1 2h1L1 3Z');
  });

  it('is refused where an alias hides its coordinates', () =>
    expect(moved('a: &c [0, 0]\ndomain: { circle: { center: *c } }', 'circle')).toBeUndefined());
});
