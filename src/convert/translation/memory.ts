/** What has been translated into one language. It is a file of the project, so a team shares it as it does the sources. */
import { decodeText, XmlError } from "../../xml/index.ts";
import { damageIn, parsePassage, type Passage, spell } from "./passage.ts";
import type { Sentence } from "./sentences.ts";
import { TranslationError } from "./sources.ts";

const VERSION = 1;

export interface Entry {
  /** Where the sentence stood when it was translated. */
  readonly file: string;
  readonly source: string;
  readonly target: string;
}

/** The digest of each file that an import wrote, by its path in the tree. */
export type Written = Readonly<Record<string, string>>;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isEntry = (value: unknown): boolean =>
  isRecord(value) && [value.file, value.source, value.target].every((each) => typeof each === "string");

export class Memory {
  /** By the sentence's id. */
  readonly entries = new Map<string, Entry>();
  /** By the tree's address from the memory's own file. */
  readonly trees = new Map<string, Written>();

  /** A file that cannot be understood is refused, and never replaced by an empty one. */
  constructor(name = "", bytes?: Uint8Array) {
    if (!bytes) return;
    const refuse = (cause: string): never => {
      throw new TranslationError(`Cannot read the translations in ${name}: ${cause}`);
    };
    let stored: unknown;
    try {
      stored = JSON.parse(decodeText(bytes).text);
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof XmlError)) throw error;
      refuse(`${error.message}. If git merged it, keep the lines of both sides.`);
    }
    const { version, sentences, trees } = isRecord(stored) ? stored : {};
    if (typeof version === "number" && version > VERSION) refuse("they need a newer Tagwright.");
    if (
      !isRecord(sentences) ||
      !isRecord(trees) ||
      !Object.values(sentences).every(isEntry) ||
      !Object.values(trees).every(isRecord)
    )
      refuse("it is not a translation memory of Tagwright's.");
    this.entries = new Map(Object.entries(sentences as Record<string, Entry>));
    this.trees = new Map(Object.entries(trees as Record<string, Written>));
  }

  /** One whose codes were damaged in this file counts as none. */
  targetOf({ id, source }: Sentence): Passage | undefined {
    const entry = this.entries.get(id);
    if (entry?.source !== spell(source)) return undefined;
    const target = parsePassage(entry.target);
    return target.length === 0 || damageIn(target, source, String) ? undefined : target;
  }

  /** What `later` has takes the place of what this one has. */
  add(later: Memory): void {
    for (const [id, entry] of later.entries) this.entries.set(id, entry);
    for (const [address, written] of later.trees) this.trees.set(address, written);
  }

  /** What must be added to `earlier` to make this one. */
  since(earlier: Memory): Memory {
    const added = new Memory();
    for (const [id, entry] of this.entries)
      if (earlier.entries.get(id)?.target !== entry.target) added.entries.set(id, entry);
    for (const [address, written] of this.trees)
      if (JSON.stringify(earlier.trees.get(address)) !== JSON.stringify(written))
        added.trees.set(address, written);
    return added;
  }

  /** A sentence to a line, in a fixed order, so that git can merge two imports. */
  toBytes(): Uint8Array {
    const members = (entries: Iterable<[string, string]>, indent: string): string => {
      const lines = [...entries]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, json]) => `\n${indent}  ${JSON.stringify(key)}: ${json}`);
      return `{${lines.join(",")}\n${indent}}`;
    };
    const asJson = ([key, value]: [string, unknown]): [string, string] => [key, JSON.stringify(value)];
    const trees = [...this.trees].map(([folder, files]): [string, string] => [
      folder,
      members(Object.entries(files).map(asJson), "    "),
    ]);
    const sentences = members([...this.entries].map(asJson), "  ");
    return new TextEncoder().encode(
      `{\n  "version": ${VERSION},\n  "sentences": ${sentences},\n  "trees": ${members(trees, "  ")}\n}\n`,
    );
  }
}
