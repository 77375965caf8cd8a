import { InputError } from '../../errors.js';

const [LF, CR, SPACE, MINUS, POINT, ZERO] = [...'\n\r -.0'].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** Reads the words and numbers of an MSH file, in text or binary, and knows where it is for messages. */
export class Scanner {
  at = 0;
  /** Where the last thing read began. */
  start = 0;
  /** The name of the section being read. */
  section = '';
  binary = false;
  littleEndian = true;
  sizeBytes = 8;
  /** Set while a node or an element is read, which in a text file must keep to its line. */
  private withinLine = false;
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly file?: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  error(reason: string, offset = this.start): InputError {
    const { bytes, file } = this;
    if (this.binary) return new InputError(`At byte ${offset}: ${reason}`, { file });
    let line = 1;
    for (let at = 0; at < offset; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
    return new InputError(reason, { file, line });
  }

  /** Moves to the next word, and tells whether there is one. */
  more(): boolean {
    const { bytes } = this;
    let { at } = this;
    for (; at < bytes.length && bytes[at] <= SPACE; at++) {
      if (this.withinLine && (bytes[at] === LF || bytes[at] === CR)) throw this.error('This line has too few numbers.');
    }
    this.at = at;
    if (at < bytes.length) this.start = at;
    return at < bytes.length;
  }

  /** The next word, cut to a length that a message can show. */
  word(): string {
    if (!this.more()) throw this.endedEarly();
    while (this.bytes[this.at] > SPACE) this.at++;
    let word = '';
    for (let at = this.start; at < Math.min(this.at, this.start + 80); at++) {
      word += this.bytes[at] < 127 ? String.fromCharCode(this.bytes[at]) : '?';
    }
    return word;
  }

  /** The rest of the line. Reading goes on after its end. */
  restOfLine(): Uint8Array {
    const { bytes, at: from } = this;
    let end = from;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    this.at = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    return bytes.subarray(from, end);
  }

  /** Starts a node or an element, and returns its offset. */
  beginRecord(): number {
    if (!this.binary) this.withinLine = this.more();
    return this.at;
  }

  endRecord(): void {
    this.withinLine = false;
    if (this.binary) return;
    for (let { at } = this; at < this.bytes.length && this.bytes[at] !== LF && this.bytes[at] !== CR; at++) {
      if (this.bytes[at] > SPACE) throw this.error('This line has too many numbers.');
    }
  }

  /** Moves to the line that closes the current section. */
  skipSection(): void {
    const { bytes } = this;
    const marker = new TextEncoder().encode(`$End${this.section}`);
    for (let at = bytes.indexOf(marker[0], this.at); at >= 0; at = bytes.indexOf(marker[0], at + 1)) {
      if (bytes[at + marker.length] > SPACE || marker.some((byte, k) => bytes[at + k] !== byte)) continue;
      this.at = at;
      return;
    }
    throw this.error(`$${this.section} is never closed by $End${this.section}. The file may have been cut short.`);
  }

  /** A whole number that is written as text even in a binary file. */
  textInteger(): number {
    const value = this.textNumber();
    if (!Number.isSafeInteger(value)) throw this.unexpected('a whole number');
    return value;
  }

  /** C's `int`. */
  int(): number {
    if (this.binary) return this.view.getInt32(this.take(4), this.littleEndian);
    const value = this.textNumber();
    if ((value | 0) !== value) throw this.unexpected('a whole number below 2³¹');
    return value | 0;
  }

  /** C's `size_t`. */
  size(): number {
    if (!this.binary) return this.textInteger();
    const { view, littleEndian } = this;
    const at = this.take(this.sizeBytes);
    const first = view.getUint32(at, littleEndian);
    if (this.sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + 2 ** 32 * second : 2 ** 32 * first + second;
  }

  double(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.littleEndian) : this.textNumber();
  }

  /** Passes over doubles that are not needed, and so need not be finite. */
  skipDoubles(count: number): void {
    if (this.binary) this.take(8 * count);
    else for (let k = 0; k < count; k++) this.word();
  }

  /** A count just read, if the rest of the file has room for that many things of `numbers` numbers each. */
  counted(count: number, things: string, numbers = 1): number {
    const left = this.bytes.length - this.at;
    if (count < 0) throw this.error(`The number of ${things} cannot be ${count}.`);
    if (count * numbers * (this.binary ? 4 : 2) <= left) return count;
    throw this.error(
      `${count} ${things} are announced, but only ${left} bytes follow. The file is cut short or damaged.`,
    );
  }

  private take(length: number): number {
    this.start = this.at;
    this.at += length;
    if (this.at > this.bytes.length) throw this.endedEarly();
    return this.start;
  }

  /** Digits below 2⁵³ and a power of ten up to 10²² are both exact, so their quotient is correctly rounded. */
  private textNumber(): number {
    if (!this.more()) throw this.endedEarly();
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    const first = negative ? this.at + 1 : this.at;
    let at = first;
    let digits = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] === POINT && point < 0 && at > first) point = at;
      else break;
    }
    const places = point < 0 ? 0 : at - point - 1;
    if (at > first && bytes[at] <= SPACE && digits < 2 ** 53 && places <= 22) {
      this.at = at;
      return (negative ? -digits : digits) / POWERS_OF_TEN[places];
    }
    const word = this.word();
    if (!DECIMAL.test(word) || word.length < this.at - this.start) throw this.unexpected('a number');
    return Number(word.replace(/d/i, 'e'));
  }

  private unexpected(expected: string): InputError {
    this.at = this.start;
    const word = this.word();
    if (this.at === this.bytes.length && !word.startsWith('$')) return this.endedEarly();
    const early = word.startsWith('$') ? ' The section holds less than its header announces.' : '';
    const comma = /^-?\d+,\d/.test(word) ? ' Write decimals with a point.' : '';
    return this.error(`Expected ${expected} in $${this.section}, but found "${word}".${early}${comma}`);
  }

  private endedEarly(): InputError {
    return this.error(`The file ends inside $${this.section}. It has been cut short: save or copy it again.`);
  }
}
