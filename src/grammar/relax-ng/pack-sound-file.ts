/** The build's half of `sound-grammars.ts`. It stands apart so that the page does without the reader. */
import { pack } from "../../base/index.ts";
import { readCompactSyntax } from "./compact-syntax.ts";
import { includesOf, INHERITED } from "./sound-grammars.ts";

/** Takes the compact syntax, without Schematron or `external`. It has no faults to place, so places are dropped. */
export function packSoundFile(text: string, url: string): string {
  const { root, links, schematron } = readCompactSyntax(text, url, INHERITED);
  if (schematron.length > 0 || links.length > includesOf(root).length)
    throw new Error(`${url} cannot be packed: it has Schematron or \`external\`.`);
  return pack(root, ["place"]);
}
