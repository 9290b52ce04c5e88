import { Grammar } from "../grammar.ts";
import { asUnreadGrammar } from "../source.ts";
import { compileRelaxNg } from "./compile.ts";
import { unpackSoundFile } from "./sound-file.ts";
import type { SchemaFile } from "./syntax.ts";

/** Grammars that are known to be sound and never change. They go unchecked, and share the files that they have read. */
export class SoundGrammars {
  private readonly files = new Map<string, Promise<SchemaFile>>();

  /** `loadPacked` gives what `packSoundFile` made of the file at a URL. */
  constructor(private readonly loadPacked: (url: string) => Promise<string>) {}

  async grammar(url: string): Promise<Grammar> {
    const { root } = await this.file(url, "");
    return new Grammar({ language: "relax-ng", url, ...compileRelaxNg(root, true) });
  }

  private file(url: string, namespace: string): Promise<SchemaFile> {
    const key = `${url} ${namespace}`;
    if (!this.files.has(key)) {
      this.files.set(key, this.read(url, namespace));
      this.files.get(key)!.catch(() => this.files.delete(key));
    }
    return this.files.get(key)!;
  }

  private async read(url: string, namespace: string): Promise<SchemaFile> {
    const packed = await this.loadPacked(url).catch((error) => {
      throw asUnreadGrammar(error, url, { url, line: 1, column: 1 });
    });
    const file = unpackSoundFile(packed, namespace);
    await Promise.all(
      file.links.map(async (link) => {
        link.target = (await this.file(new URL(link.href, link.base).href, link.namespace)).root;
      }),
    );
    return file;
  }
}
