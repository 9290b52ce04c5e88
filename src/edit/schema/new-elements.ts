/** Makes elements as the grammar wants them: with their required attributes and children. */
import { Fragment, type Node } from "prosemirror-model";
import type { Filler, FillerAttribute } from "../../grammar/index.ts";
import { createNode, type Cursor, schema, withAttribute } from "../../model/index.ts";
import { extendScope, type NamespaceScope, parseStartTag, type XmlName } from "../../xml/index.ts";
import { UsedIds } from "../ids.ts";
import type { EditContext } from "../rules.ts";

/** How a name is written in a scope, with the declaration that it needs there, if any. */
export function spellName(
  { name, prefix, localName, namespace }: XmlName,
  scope: NamespaceScope,
  isAttribute = false,
): { name: string; declares?: string } {
  if (namespace === (isAttribute ? "" : (scope[""] ?? "")) || (prefix && scope[prefix] === namespace)) {
    return { name: prefix && (scope[prefix] === namespace || !namespace) ? name : localName };
  }
  for (const bound in scope)
    if (bound && scope[bound] === namespace) return { name: `${bound}:${localName}` };
  const chosen = prefix || (isAttribute ? "ns" : "");
  return chosen
    ? { name: `${chosen}:${localName}`, declares: `xmlns:${chosen}` }
    : { name, declares: "xmlns" };
}

export class ElementMaker {
  private readonly ids: UsedIds;

  constructor(
    root: Cursor,
    private readonly context: EditContext,
  ) {
    this.ids = new UsedIds(root, context);
  }

  make(filler: Filler, outer: NamespaceScope): Node {
    // A DTD knows names only as they are written.
    const isAsWritten = this.context.grammar?.schema.language === "dtd" && !filler.name.prefix;
    const element = isAsWritten ? { name: filler.name.name } : spellName(filler.name, outer);
    let raw = `<${element.name}/>`;
    if (element.declares) raw = withAttribute(raw, element.declares, filler.name.namespace);
    for (const attribute of filler.attributes) {
      const { name, declares } = spellName(attribute.name, outer, true);
      if (declares) raw = withAttribute(raw, declares, attribute.name.namespace);
      raw = withAttribute(raw, name, this.startingValue(attribute, filler.name));
    }
    const tag = parseStartTag(raw, outer, this.context.dtd);
    const text = filler.text?.values[0];
    const children = filler.children.map((child) => this.make(child, extendScope(outer, tag)));
    return createNode("element", tag, text ? [schema.text(text)] : children);
  }

  makeAll(fillers: readonly Filler[], scope: NamespaceScope): Fragment {
    return Fragment.fromArray(fillers.map((filler) => this.make(filler, scope)));
  }

  /** A value that the grammar accepts, as plain as can be, for the writer to replace. */
  private startingValue({ name, values, idType }: FillerAttribute, element: XmlName): string {
    const isId =
      idType === "ID" || (values.length === 0 && this.context.rules.idAttributes.includes(name.name));
    if (isId) return this.ids.generate(element.localName);
    const { start } = this.context.grammar!;
    const candidates = [...values, ...(COUNTS.test(name.localName) ? ["1"] : []), ...PLAIN_VALUES];
    const attribute = { ...name, value: "" };
    const isAccepted = (value: string): boolean => {
      const tag = { ...element, raw: "", attributes: [{ ...attribute, value }] };
      return start.enter(tag, this.context.namespaces).errors.every((error) => !error.subject.attribute);
    };
    return candidates.find(isAccepted) ?? "";
  }
}

/** An attribute that counts something is better started at 1 than left empty. */
const COUNTS = /^(cols|rows|count|\w+span)$/;
const PLAIN_VALUES = ["", "1", "unset", "true", "en", "2000-01-01", "00:00:00", "2000-01-01T00:00:00", "P1D"];
