/** A file of a sound grammar, parsed ahead of time. It has no faults to place, so its nodes have no places. */
import { readCompactSyntax } from "./compact-syntax.ts";
import type { Link, PatternNode, SchemaFile } from "./syntax.ts";

/** Stands for the namespace that the file will inherit. */
const INHERITED = "tagwright:inherited-namespace";

/** Takes the compact syntax, without Schematron or `external`. */
export function packSoundFile(text: string, url: string): string {
  const { root, links, schematron } = readCompactSyntax(text, url, INHERITED);
  if (schematron.length > 0 || links.length > includesOf(root).length)
    throw new Error(`${url} cannot be packed: it has Schematron or \`external\`.`);
  return JSON.stringify(root, (key, value) => (key === "place" ? undefined : value));
}

export function unpackSoundFile(packed: string, namespace: string): SchemaFile {
  const root: PatternNode = JSON.parse(packed.replaceAll(`"${INHERITED}"`, () => JSON.stringify(namespace)));
  return { root, links: includesOf(root), schematron: [] };
}

function includesOf(root: PatternNode): Link[] {
  return root.kind === "grammar"
    ? root.components.flatMap((component) => (component.kind === "include" ? component.link : []))
    : [];
}
