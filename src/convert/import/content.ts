import type { Block, Image } from "../../features/paste/index.ts";

export interface Picture {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a reader makes of a file: paste's tree of meanings, and what only a whole document has. */
export interface Content {
  /** For a text that has no title of its own. */
  readonly title?: string;
  readonly language?: string;
  /** A heading of level 0 is the title of the whole. */
  readonly blocks: readonly Block[];
  /** All the images, each with its file if the source holds that. */
  readonly pictures?: ReadonlyMap<Image, Picture | undefined>;
  /** From what links call a block to its id, where those differ. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** The text of each reviewer's comment, by the id in its marker. */
  readonly comments?: ReadonlyMap<string, string>;
}
