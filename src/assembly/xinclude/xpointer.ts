/** The XPointer framework, with the schemes `element()`, `xmlns()`, and `xpointer()` as far as it is XPath. */
import { LimitError } from "../../base/index.ts";
import { XPathError, XPathTree } from "../../query/index.ts";
import { isSourceElement, type SourceElement, type SourceFile, type SourceNode } from "../source.ts";

type ChildrenOf = (element: SourceElement) => readonly SourceNode[];

const asWritten = new WeakMap<SourceFile, PointerSource>();

/** A file as pointers see it. */
export class PointerSource {
  private tree: XPathTree<SourceElement> | undefined;
  private byId: Map<string, SourceElement> | undefined;

  /** `assemble` is called only when the file as it is written cannot give the answer. */
  constructor(
    private readonly file: SourceFile,
    private readonly assemble: () => ChildrenOf,
  ) {}

  static written(file: SourceFile): PointerSource {
    if (!asWritten.has(file))
      asWritten.set(file, new PointerSource(file, () => (element) => element.children));
    return asWritten.get(file)!;
  }

  withId(id: string): SourceElement | undefined {
    return this.file.elementsWithId(id)[0] ?? (this.byId ??= this.includedIds()).get(id);
  }

  atSteps([id, ...steps]: readonly string[]): SourceElement | undefined {
    let element = id ? this.withId(id) : steps.shift() === "1" ? this.file.root : undefined;
    for (const step of steps)
      element = element && this.assemble()(element).filter(isSourceElement)[Number(step) - 1];
    return element;
  }

  /** An expression that is wrong selects nothing. */
  atPath(path: string, namespaces: ReadonlyMap<string, string>): readonly SourceNode[] {
    this.tree ??= new XPathTree(this.file.root, this.assemble());
    try {
      return this.tree.select(path, (prefix) => namespaces.get(prefix));
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      if (error.cause instanceof LimitError) throw error.cause;
      return [];
    }
  }

  private includedIds(): Map<string, SourceElement> {
    const childrenOf = this.assemble();
    const byId = new Map<string, SourceElement>();
    const visit = (element: SourceElement): void => {
      if (element.id && !byId.has(element.id)) byId.set(element.id, element);
      childrenOf(element).filter(isSourceElement).forEach(visit);
    };
    visit(this.file.root);
    return byId;
  }
}

/** What the first part of a pointer to select anything selects. Schemes that are not known are passed over. */
export function evaluatePointer(pointer: string, source: PointerSource): readonly SourceNode[] {
  if (!pointer.includes("(")) return [source.withId(pointer.trim()) ?? []].flat();
  const namespaces = new Map<string, string>();
  for (const [scheme, data] of partsOf(pointer)) {
    let selected: readonly SourceNode[] = [];
    if (scheme === "xmlns") {
      const [, prefix = "", namespace = ""] = /^\s*([^\s=]+)\s*=\s*(.*)$/.exec(data) ?? [];
      namespaces.set(prefix, namespace);
    } else if (scheme === "element") {
      selected = [source.atSteps(data.trim().split("/")) ?? []].flat();
    } else if (/^(xpointer|xpath1?)$/.test(scheme)) {
      selected = source.atPath(data, namespaces);
    }
    if (selected.length > 0) return selected;
  }
  return [];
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
