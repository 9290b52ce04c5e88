/**
 * The files in a ZIP archive that nobody has vouched for.
 *
 * The sizes that its directory states are checked against the limits before anything is unpacked, and unpacking stops
 * as soon as a file outgrows its stated size. fflate's own `unzipSync` goes on to the end of such a file, so only its
 * inflater is used.
 */
import { Inflate } from "fflate";
import { LIMITS } from "../../xml/index.ts";
import { ImportError } from "../errors.ts";

const MEGABYTE = 2 ** 20;
/** Real documents unpack to between 2 and 40 times their size. */
const MOST_GROWTH = 100;
const ALWAYS_ALLOWED = 16 * MEGABYTE;
const MOST_UNPACKED = 500 * MEGABYTE;
/** This much can unpack to 16 MB at most. */
const SLICE_BYTES = 2 ** 14;

const SIGNATURES = { end: 0x06054b50, longEnd: 0x07064b50, entry: 0x02014b50, compound: 0xe011cfd0 };
/** In place of a number that the 64-bit extension holds. */
const ELSEWHERE = 0xffffffff;

interface Entry {
  readonly name: string;
  readonly isDeflated: boolean;
  readonly size: number;
  readonly packed: Uint8Array;
}

const damaged = (): ImportError =>
  new ImportError("It is damaged or incomplete. Open it in the program that made it, and save it again.");

function entriesOf(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const int = (at: number): number => view.getUint32(at, true);
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  if (int(0) === SIGNATURES.compound)
    throw new ImportError(
      "It has a password, or is in the format of Office 2003. Save it as .docx or .xlsx, with no password.",
    );
  let end = bytes.length - 22;
  while (int(end) !== SIGNATURES.end) end--;
  const isLong = end >= 20 && int(end - 20) === SIGNATURES.longEnd;
  const entries: Entry[] = [];
  for (let at = isLong ? long(long(end - 12) + 48) : int(end + 16); int(at) === SIGNATURES.entry;) {
    const nameEnd = at + 46 + short(at + 28);
    const extraEnd = nameEnd + short(at + 30);
    let extension = nameEnd;
    while (extension < extraEnd && short(extension) !== 1) extension += 4 + short(extension + 2);
    let next = extension - 4;
    const number = (offset: number): number =>
      int(at + offset) === ELSEWHERE ? long((next += 8)) : int(at + offset);
    const [size, packedSize, header] = [number(24), number(20), number(42)];
    const start = header + 30 + short(header + 26) + short(header + 28);
    entries.push({
      name: new TextDecoder().decode(bytes.subarray(at + 46, nameEnd)),
      isDeflated: short(at + 10) !== 0,
      size,
      packed: bytes.subarray(start, start + packedSize),
    });
    at = extraEnd + short(at + 32);
  }
  return entries;
}

function inflated({ packed, size }: Entry): Uint8Array {
  const bytes = new Uint8Array(size);
  let length = 0;
  // `set` throws for a chunk that does not fit.
  const inflater = new Inflate((chunk) => (bytes.set(chunk, length), (length += chunk.length)));
  for (let at = 0; at < packed.length; at += SLICE_BYTES)
    inflater.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
  if (length < size) throw damaged();
  return bytes;
}

function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof ImportError ? error : damaged();
  }
}

const keyOf = (name: string): string => name.replaceAll("\\", "/").toLowerCase();

export class Archive {
  private readonly entries: ReadonlyMap<string, Entry>;
  /** How many bytes it may come to, whether by unpacking or by using one thing many times. */
  readonly allowance: number;

  /** Throws an `ImportError` for an archive that is damaged, or that would unpack past a limit. */
  constructor(bytes: Uint8Array) {
    const entries = orDamaged(() => entriesOf(bytes));
    const total = entries.reduce((sum, { size }) => sum + size, 0);
    this.allowance = Math.min(Math.max(bytes.length * MOST_GROWTH, ALWAYS_ALLOWED), MOST_UNPACKED);
    if (total > this.allowance || entries.some(({ size }) => size > LIMITS.fileBytes))
      throw new ImportError(
        `It would unpack to ${Math.ceil(total / MEGABYTE)} MB. The limit is ${MOST_GROWTH} times a file's own size, ` +
          `${MOST_UNPACKED / MEGABYTE} MB in all, and ${LIMITS.fileBytes / MEGABYTE} MB for one part.`,
      );
    this.entries = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
  }

  /** Names ignore case, as they do in Office's packages. */
  read(name: string): Uint8Array | undefined {
    const entry = this.entries.get(keyOf(name));
    return entry?.isDeflated ? orDamaged(() => inflated(entry)) : entry?.packed;
  }
}
