/**
 * RELAX NG. Either syntax is read into one tree, the files that it links to are loaded, and the whole is
 * simplified to patterns and checked against the restrictions of the specification.
 */

import { type LoadResource, parseTree, type TreeElement } from "../../xml/index.ts";
import type { CompiledSchema } from "../grammar.ts";
import { GrammarError, type GrammarSource, readSource } from "../source.ts";
import { readCompactSyntax } from "./compact-syntax.ts";
import { compileRelaxNg } from "./compile.ts";
import type { Link, SchemaFile } from "./syntax.ts";
import { readXmlSyntax } from "./xml-syntax.ts";

/** Files that each bring in the next twice would otherwise never finish loading. */
const MAX_FILES = 1000;

/** `root` is the parsed file, where it is in the XML syntax. Files of either syntax may include the other. */
export async function loadRelaxNg(
  source: GrammarSource,
  root: TreeElement | undefined,
  load: LoadResource,
): Promise<CompiledSchema> {
  let fileCount = 0;

  /** Reads linked files side by side, but reports the fault that comes first. */
  async function followLinks(file: SchemaFile, trail: readonly string[]): Promise<readonly TreeElement[]> {
    const results = await Promise.allSettled(file.links.map((link) => follow(link, trail)));
    return file.schematron.concat(
      results.flatMap((result) => {
        if (result.status === "rejected") throw result.reason;
        return result.value;
      }),
    );
  }

  async function follow(link: Link, trail: readonly string[]): Promise<readonly TreeElement[]> {
    const { href, base, namespace, place } = link;
    if (href.includes("#")) throw new GrammarError(`"${href}" cannot have a fragment identifier.`, place);
    if (++fileCount > MAX_FILES)
      throw new GrammarError(`The grammar brings in more than ${MAX_FILES} files.`, place);
    const { url, text, syntax } = await readSource({ href, base }, load, place);
    if (trail.includes(url))
      throw new GrammarError(`"${href}" includes itself, directly or through others.`, place);
    const file =
      syntax === "compact"
        ? readCompactSyntax(text, url, namespace)
        : readXmlSyntax(await parseTree(text, { url, load }), namespace);
    link.target = file.root;
    return followLinks(file, [...trail, url]);
  }

  const { url, text } = source;
  const file = root ? readXmlSyntax(root, "") : readCompactSyntax(text, url, "");
  const schematron = await followLinks(file, [url]);
  return { language: "relax-ng", url, schematron, ...compileRelaxNg(file.root, false) };
}
