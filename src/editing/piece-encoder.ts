import type { Codec } from "../xml/index.ts";

/** Encodes one version of a text after another. A piece that the last version had is copied from its bytes. */
export class PieceEncoder {
  private known = new Map<string, Uint8Array>();
  private knownCodec: Codec | undefined;

  /** Gives what `codec.encode` does for the joined pieces. */
  encode(pieces: readonly string[], codec: Codec): Uint8Array {
    const known = codec === this.knownCodec ? this.known : new Map<string, Uint8Array>();
    // In some other encodings, a character's bytes depend on what comes before it.
    if (!codec.isUnicode || !pieces.every((piece) => known.has(piece) || piece.isWellFormed()))
      return codec.encode(pieces.join(""));

    const bom = codec.encode("");
    const parts = pieces.map((piece) => known.get(piece) ?? codec.encode(piece).subarray(bom.length));
    const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, bom.length));
    bytes.set(bom);
    [this.known, this.knownCodec] = [new Map(), codec];
    let end = bom.length;
    parts.forEach((part, index) => {
      bytes.set(part, end);
      this.known.set(pieces[index]!, bytes.subarray(end, (end += part.length)));
    });
    return bytes;
  }
}
