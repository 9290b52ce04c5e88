/** Gives each file of a site a path that no other has, even where names ignore case. */
export class SitePaths {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.taken = new Set(Array.from(reserved, (path) => path.toLowerCase()));
  }

  /** `folder` is "" or ends in a slash. Of `name`, only what every file system takes is kept. */
  take(folder: string, name: string): string {
    const plain = name
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N}._-]+|^\.|\.$/gu, "-")
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_");
    const [, stem, number = "1", extension] = /^(.*?)(?:_([1-9]\d{0,5}))?(\.[^.]*|)$/.exec(plain)!;
    let path = folder + plain;
    for (let count = Number(number) + 1; this.taken.has(path.toLowerCase()); count++)
      path = `${folder}${stem}_${count}${extension}`;
    this.taken.add(path.toLowerCase());
    return path;
  }
}
