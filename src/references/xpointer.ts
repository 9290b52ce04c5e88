import type { SourceElement, SourceFile, SourceNode } from "./source.ts";

/** What the first part of a pointer to select anything selects. Schemes that are not known are passed over. */
export async function evaluatePointer(pointer: string, file: SourceFile): Promise<readonly SourceNode[]> {
  if (!pointer.includes("(")) return file.elementsWithId(pointer.trim()).slice(0, 1);
  const namespaces = new Map<string, string>();
  for (const [scheme, data] of partsOf(pointer)) {
    let selected: readonly SourceNode[] = [];
    if (scheme === "xmlns") {
      const [, prefix = "", namespace = ""] = /^\s*([^\s=]+)\s*=\s*(.*)$/.exec(data) ?? [];
      namespaces.set(prefix, namespace);
    } else if (scheme === "element") {
      selected = childSequence(data, file);
    } else if (/^(xpointer|xpath1?)$/.test(scheme)) {
      selected = (await import("./source-xpath.ts")).selectNodes(data, file, namespaces);
    }
    if (selected.length > 0) return selected;
  }
  return [];
}

function childSequence(data: string, file: SourceFile): SourceElement[] {
  const [id, ...steps] = data.trim().split("/");
  let element = id ? file.elementsWithId(id)[0] : steps.shift() === "1" ? file.root : undefined;
  for (const step of steps) element = element?.elements[Number(step) - 1];
  return element ? [element] : [];
}

/** Parentheses nest, and `^` escapes one. */
function* partsOf(pointer: string): Generator<[scheme: string, data: string]> {
  let [scheme, data, depth] = ["", "", 0];
  for (const [token] of pointer.matchAll(/\^[()^]|[^]/g)) {
    if (token === ")" && --depth === 0) {
      yield [scheme.trim(), data];
      scheme = data = "";
    } else if (depth > 0) data += token.at(-1);
    else if (token !== "(") scheme += token;
    if (token === "(") depth++;
  }
}
