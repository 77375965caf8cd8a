import { InputError } from '../errors.js';

/** Windows-1252 at 0x80 to 0x9f, where it differs from Latin-1. Some versions of Node decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Which UTF-16 a text is in, if either: by its byte-order mark, or by the zero bytes beside its ASCII characters. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const length = Math.min(bytes.length, 4096);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[1] - zeros[0]) <= length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // Browsers refuse to decode a view of shared memory.
    return new TextDecoder(encoding, { fatal: true }).decode(
      bytes.buffer instanceof ArrayBuffer ? bytes : bytes.slice(),
    );
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = decodeStrictly(bytes.subarray(marked ? 3 : 0), 'windows-1252') as string;
  return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, or failing those in Windows-1252. */
export function decodeText(bytes: Uint8Array, fileName?: string): string {
  const wide = utf16Encoding(bytes);
  const text = wide ? decodeStrictly(bytes, wide) : (decodeStrictly(bytes, 'utf-8') ?? decodeWindows1252(bytes));
  if (text === undefined || text.includes('\0')) {
    const reason = 'This is not text in UTF-8, UTF-16 or Windows-1252. If it is the right file, save it as UTF-8.';
    throw new InputError(reason, { file: fileName });
  }
  return text;
}
