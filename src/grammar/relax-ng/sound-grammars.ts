import type { LoadResource } from "../../xml/index.ts";
import { Grammar } from "../grammar.ts";
import { readSource } from "../source.ts";
import { readCompactSyntax } from "./compact-syntax.ts";
import { compileRelaxNg } from "./compile.ts";
import type { SchemaFile } from "./syntax.ts";

/** Grammars that are known to be sound and never change. They go unchecked, and share the files that they have parsed. */
export class SoundGrammars {
  private readonly files = new Map<string, Promise<SchemaFile>>();

  constructor(private readonly load: LoadResource) {}

  /** Takes the compact syntax, without Schematron. */
  async grammar(url: string): Promise<Grammar> {
    const { root } = await this.file(url, url, "");
    return new Grammar({ language: "relax-ng", url, ...compileRelaxNg(root, true) });
  }

  private file(href: string, base: string, namespace: string): Promise<SchemaFile> {
    const key = `${new URL(href, base)} ${namespace}`;
    if (!this.files.has(key)) {
      this.files.set(key, this.read(href, base, namespace));
      this.files.get(key)!.catch(() => this.files.delete(key));
    }
    return this.files.get(key)!;
  }

  private async read(href: string, base: string, namespace: string): Promise<SchemaFile> {
    const { url, text } = await readSource({ href, base }, this.load, { url: base, line: 1, column: 1 });
    const file = readCompactSyntax(text, url, namespace);
    await Promise.all(
      file.links.map(async (link) => {
        link.target = (await this.file(link.href, link.base, link.namespace)).root;
      }),
    );
    return file;
  }
}
