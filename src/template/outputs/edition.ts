import { type Edition, readEdition } from "../../publish/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import type { Filled, Template } from "../template.ts";

/** A filled document as the publisher reads it, standing in its template's place. */
export function editionOf(
  filled: Filled,
  { source, assets }: Template,
  medium: "screen" | "print",
): Promise<Edition> {
  const { url } = source.root;
  const bytes = new TextEncoder().encode(filled.text);
  const load: LoadResource = async (request) =>
    request.href === url ? { url, bytes } : assets.load(request);
  return readEdition(url, { load, stylesheets: assets.stylesheets, medium });
}
