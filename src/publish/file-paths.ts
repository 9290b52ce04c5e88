/** Names the files of a site or an e-book. */
import { isWebImage } from "../assembly/index.ts";
import { avoidingDevices, cached } from "../base/index.ts";
import type { Attachment } from "./attachments.ts";

/** Gives each file a path that no other has, even where names ignore case. */
export class FilePaths {
  /** In the order in which they were first placed. */
  readonly attached = new Map<Attachment, string>();
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.taken = new Set(Array.from(reserved, (path) => path.toLowerCase()));
  }

  /** The path itself, as far as every file system takes it and it stays in its folder; or else that with a number. */
  take(wanted: string): string {
    const plain = wanted
      .split(/[/\\]/)
      .filter((name) => !/^\.{0,2}$/.test(name))
      .map(plainName)
      .join("/");
    if (this.claim(plain)) return plain;
    const [, stem, number = "1", extension] = /^(.*?)(?:_([1-9]\d{0,5}))?(\.[^./]*|)$/.exec(plain)!;
    for (let count = Number(number) + 1; ; count++)
      if (this.claim(`${stem}_${count}${extension}`)) return `${stem}_${count}${extension}`;
  }

  /** Takes exactly this path, if it is free. */
  claim(path: string): boolean {
    const key = path.toLowerCase();
    return !this.taken.has(key) && !!this.taken.add(key);
  }

  place(file: Attachment): string {
    const folder = isWebImage(file.name) ? "images" : "files";
    return cached(this.attached, file, () => this.take(`${folder}/${plainName(file.name)}`));
  }
}

const plainName = (name: string): string =>
  avoidingDevices(name.normalize().replace(/[^\p{L}\p{M}\p{N}._-]+|^\.|\.$/gu, "-"));
