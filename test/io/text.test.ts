import { expect, test } from 'vitest';
import { decodeText } from '../../src/io/text.js';

const text = 'name: côté “€”\r\nexact: 2*x\n';

test.each(['', '\ufeff'])('decodes UTF-8 and both UTF-16s, with the mark %j', (mark) => {
  expect(decodeText(Buffer.from(mark + text))).toBe(text);
  expect(decodeText(Buffer.from(mark + text, 'utf16le'))).toBe(text);
  expect(decodeText(Buffer.from(mark + text, 'utf16le').swap16())).toBe(text);
  expect(decodeText(Buffer.from(mark))).toBe('');
});

test('falls back on Windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x63, 0xf4, 0x74, 0xe9, 0x93, 0x80, 0x94, 0x9f))).toBe('côté“€”Ÿ');
});

test('refuses what is not text', () => {
  for (const bytes of [
    [0xff, 0xfe, 0, 0, 65, 0, 0, 0],
    [0xff, 0xfe, 65, 0, 66],
    [0x89, 0x50, 0, 0, 0x4e, 0x47],
  ]) {
    expect(() => decodeText(Uint8Array.from(bytes), 'case.yaml')).toThrow(/^case.yaml: This is not text/);
  }
});
