import type { Codec } from "../xml/index.ts";

/** Encodes one version of a text after another. A piece that the last version had keeps its bytes. */
export class PieceEncoder {
  private known = new Map<string, Uint8Array>();
  private knownCodec: Codec | undefined;

  /** Joined, the chunks are what `codec.encode` gives for the joined pieces. */
  encode(pieces: readonly string[], codec: Codec): Uint8Array[] {
    const known = codec === this.knownCodec ? this.known : new Map<string, Uint8Array>();
    // In some other encodings, a character's bytes depend on what comes before it.
    if (!codec.isUnicode || !pieces.every((piece) => known.has(piece) || piece.isWellFormed()))
      return [codec.encode(pieces.join(""))];

    const bom = known.get("") ?? codec.encode("");
    [this.known, this.knownCodec] = [new Map([["", bom]]), codec];
    const chunks = pieces.filter(Boolean).map((piece) => {
      const chunk = known.get(piece) ?? codec.encode(piece).subarray(bom.length);
      this.known.set(piece, chunk);
      return chunk;
    });
    return [bom, ...chunks];
  }
}
