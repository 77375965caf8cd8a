import type { Colour } from './colours.js';

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

/** A chunk, as a string of bytes: its length, its type, its data, and the CRC-32 of the last two. */
function chunk(type: string, data: Iterable<number>): string {
  const bytes = [...new TextEncoder().encode(type), ...data];
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return [...bigEndian(bytes.length - 4), ...bytes, ...bigEndian(~crc)]
    .map((byte) => String.fromCharCode(byte))
    .join('');
}

/** A PNG, as a data URL, whose pixels are indices into a palette. */
export async function indexedPng(pixels: Uint8Array, width: number, palette: readonly Colour[]): Promise<string> {
  const height = pixels.length / width;
  // Each row starts with a byte that names its filter: none.
  const rows = new Uint8Array(pixels.length + height);
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const deflated = await new Response(
    new Blob([rows]).stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const chunks = [
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0]),
    chunk('PLTE', palette.flat()),
    chunk('IDAT', new Uint8Array(deflated)),
    chunk('IEND', []),
  ];
  return `data:image/png;base64,${btoa(`\x89PNG\r\n\x1a\n${chunks.join('')}`)}`;
}
