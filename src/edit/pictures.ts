/** MathML and SVG inside a document are shown as what they describe, and edited as a whole. */
import type { Cursor } from "../model/index.ts";

export const MATHML = "http://www.w3.org/1998/Math/MathML";
const SVG = "http://www.w3.org/2000/svg";

export function pictureKind(node: Cursor): "math" | "svg" | undefined {
  if (node.kind !== "element" || node.isRootElement) return undefined;
  const { namespace, localName } = node.tag;
  if (localName === "math") return namespace === MATHML ? "math" : undefined;
  return localName === "svg" && namespace === SVG ? "svg" : undefined;
}
