/** The syntax of a PDF file: numbered objects, packed into compressed streams. Text gets in only as hexadecimal digits. */

/** How many objects share a stream. */
const PACKED = 400;
const encoder = new TextEncoder();

export const reference = (number: number): string => `${number} 0 R`;

/** To a hundredth of a point, and never with an exponent. Whole numbers are spelt much faster than fractions are. */
export function decimal(value: number, scale = 100): string {
  const scaled = Math.round(Math.min(Math.abs(value || 0), 1e9) * scale);
  const fraction = scaled % scale;
  const whole = (value < 0 && scaled > 0 ? "-" : "") + (scaled - fraction) / scale;
  return fraction === 0 ? whole : `${whole}.${String(scale + fraction).slice(1)}`;
}

export const hex = (code: number, digits = 4): string => code.toString(16).padStart(digits, "0");

export function utf16(text: string): string {
  let digits = "";
  for (let index = 0; index < text.length; index++) digits += hex(text.charCodeAt(index));
  return digits;
}

export const textString = (text: string): string => `<feff${utf16(text)}>`;

const bytesIn = (text: string): string[] => Array.from(encoder.encode(text), (byte) => hex(byte, 2));

export const byteString = (text: string): string => `<${bytesIn(text).join("")}>`;

export const name = (text: string): string =>
  `/${text.replace(/[^\w.+-]+/gu, (other) => `#${bytesIn(other).join("#")}`)}`;

export class PdfFile {
  private readonly chunks: Uint8Array[] = [];
  private length = 0;
  /** For each object: its offset, or else the stream that holds it and its place there. */
  private readonly entries: (number | [stream: number, index: number])[] = [0];
  private waiting: [number, string][] = [];

  constructor(private readonly deflate: (bytes: Uint8Array) => Uint8Array) {
    this.write("%PDF-1.7\n%\u00e2\u00e3\n");
  }

  /** The number of an object that is yet to be written. */
  reserve(): number {
    return this.entries.push(0) - 1;
  }

  object(body: string, number = this.reserve()): string {
    if (this.waiting.push([number, body]) === PACKED) this.pack();
    return reference(number);
  }

  /** `entries` are those of its dictionary. */
  stream(entries: string, content: string | Uint8Array, number = this.reserve()): string {
    return this.rawStream(
      `${entries}/Filter/FlateDecode`,
      this.deflate(typeof content === "string" ? encoder.encode(content) : content),
      number,
    );
  }

  rawStream(entries: string, bytes: Uint8Array, number = this.reserve()): string {
    this.entries[number] = this.length;
    this.write(
      `${number} 0 obj\n<<${entries}/Length ${bytes.length}>>\nstream\n`,
      bytes,
      "\nendstream\nendobj\n",
    );
    return reference(number);
  }

  /** `trailer` has the entries that name the catalog and the information. */
  async finish(trailer: string): Promise<Uint8Array> {
    this.pack();
    const [number, start] = [this.reserve(), this.length];
    this.entries[number] = start;
    const table = new DataView(new ArrayBuffer(7 * this.entries.length));
    for (const [index, entry] of this.entries.entries()) {
      const [type, place, within] =
        index === 0 ? [0, 0, 0xffff] : typeof entry === "number" ? [1, entry, 0] : [2, ...entry];
      table.setUint8(7 * index, type);
      table.setUint32(7 * index + 1, place);
      table.setUint16(7 * index + 5, within);
    }
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", this.joined()), 0, 16);
    const id = `<${Array.from(digest, (byte) => hex(byte, 2)).join("")}>`;
    this.stream(
      `/Type/XRef/Size ${this.entries.length}/W[1 4 2]/ID[${id}${id}]${trailer}`,
      new Uint8Array(table.buffer),
      number,
    );
    this.write(`startxref\n${start}\n%%EOF\n`);
    return this.joined();
  }

  private joined(): Uint8Array<ArrayBuffer> {
    const whole = new Uint8Array(this.length);
    let offset = 0;
    for (const chunk of this.chunks.splice(0)) {
      whole.set(chunk, offset);
      offset += chunk.length;
    }
    this.chunks.push(whole);
    return whole;
  }

  private pack(): void {
    const objects = this.waiting.splice(0);
    if (objects.length === 0) return;
    const stream = this.reserve();
    let [offsets, bodies] = ["", ""];
    for (const [index, [number, body]] of objects.entries()) {
      this.entries[number] = [stream, index];
      offsets += `${number} ${bodies.length} `;
      bodies += `${body}\n`;
    }
    this.stream(`/Type/ObjStm/N ${objects.length}/First ${offsets.length}`, offsets + bodies, stream);
  }

  private write(...parts: (string | Uint8Array)[]): void {
    for (const part of parts) {
      const bytes = typeof part === "string" ? encoder.encode(part) : part;
      this.chunks.push(bytes);
      this.length += bytes.length;
    }
  }
}
