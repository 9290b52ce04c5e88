/** The built-in grammars are parsed when Tagwright is built, so that opening a document need not. */

import { cachedLoad, unpack } from "../../base/index.ts";
import { Grammar } from "../grammar.ts";
import { asUnreadGrammar } from "../source.ts";
import { compileRelaxNg, flatten } from "./compile.ts";
import type { Definition, Link, PatternNode, SchemaFile } from "./syntax.ts";

/** Grammars that are known to be sound and never change. They go unchecked, and share the files that they have read. */
export class SoundGrammars {
  private readonly files = new Map<string, Promise<SchemaFile>>();

  /** `loadPacked` gives what `packSoundFile` made of the file at a URL. */
  constructor(private readonly loadPacked: (url: string) => Promise<string>) {}

  async grammar(url: string): Promise<Grammar> {
    const { root } = await this.file(url, "");
    return new Grammar({ language: "relax-ng", url, ...compileRelaxNg(root, true) });
  }

  async definitions(url: string): Promise<Definition[]> {
    const { root } = await this.file(url, "");
    return root.kind === "grammar" ? flatten(root.components) : [];
  }

  private file(url: string, namespace: string): Promise<SchemaFile> {
    return cachedLoad(this.files, `${url} ${namespace}`, () => this.read(url, namespace));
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

/** Stands for the namespace that the file will inherit. */
export const INHERITED = "tagwright:inherited-namespace";

export function unpackSoundFile(packed: string, namespace: string): SchemaFile {
  const root = unpack<PatternNode>(packed.replaceAll(`"${INHERITED}"`, () => JSON.stringify(namespace)));
  return { root, links: includesOf(root), schematron: [] };
}

export function includesOf(root: PatternNode): Link[] {
  return root.kind === "grammar"
    ? root.components.flatMap((component) => (component.kind === "include" ? component.link : []))
    : [];
}
