// A case in the fragment of a link, which a browser sends to no server: deflated, in URL-safe base 64.
import { InputError } from '../errors.js';

const PREFIX = '#case=';
const MAX_FRAGMENT = 64_000;
const MAX_TEXT_BYTES = 2 ** 20;

/** Undefined if the case is too long for a link. */
export async function fragmentOf(text: string): Promise<string | undefined> {
  const plain = new Blob([text]);
  if (plain.size > MAX_TEXT_BYTES) return undefined;
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  const fragment = PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return fragment.length > MAX_FRAGMENT ? undefined : fragment;
}

const tooLarge = (): InputError => new InputError('The case in this link is too large. Open it as a file instead.');

async function inflate(base64: string): Promise<string> {
  const packed = Uint8Array.from(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [text, size] = ['', 0];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_TEXT_BYTES) {
      await reader.cancel();
      throw tooLarge();
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

/** The case in a fragment. The stream's checksum shows whether the link was cut short or changed. */
export async function caseOf(fragment: string): Promise<string> {
  if (!fragment.startsWith(PREFIX))
    throw new InputError(`This link holds no case: its fragment should start with ${PREFIX}`);
  if (fragment.length > MAX_FRAGMENT) throw tooLarge();
  try {
    return await inflate(fragment.slice(PREFIX.length));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The case in this link is damaged. The link may have been cut short when it was copied.');
  }
}
