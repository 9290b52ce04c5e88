/** Keeps ids unique when elements are copied. An id that the grammar requires or the copy refers to is renewed; any other is dropped. */
import type { Fragment, Node } from "prosemirror-model";
import { waitFor } from "../base/index.ts";
import {
  changeInSlices,
  changeTags,
  type Cursor,
  isElement,
  opened,
  tagOf,
  withAttribute,
  withoutAttribute,
} from "../model/index.ts";
import {
  type Attribute,
  BASE_SCOPE,
  type NamespaceScope,
  parseStartTag,
  type StartTag,
} from "../xml/index.ts";
import type { EditContext } from "./rules.ts";

export function idAttributesOf(tag: StartTag, { rules, grammar }: EditContext): Attribute[] {
  return tag.attributes.filter(
    ({ name }) =>
      rules.idAttributes.includes(name) ||
      grammar?.idAttributes(tag).some((typed) => typed.idType === "ID" && typed.name === name),
  );
}

/** The start tags that have attributes, in document order. */
function tagsIn(name: string, content: Fragment): StartTag[] {
  return waitFor(name, content.size, function* () {
    const tags: StartTag[] = [];
    const note = (node: Node): void =>
      void (isElement(node) && tagOf(node).attributes.length > 0 && tags.push(tagOf(node)));
    yield* changeInSlices(content, BASE_SCOPE, (run) => (run.descendants(note), run));
    return tags;
  });
}

const idsIn = ({ node }: Cursor, context: EditContext): string[] =>
  tagsIn("ids", node.content).flatMap((tag) => idAttributesOf(tag, context).map(({ value }) => value));

export function repeatedIds(root: Cursor, context: EditContext): string[] {
  const seen = new Set<string>();
  return idsIn(root, context).filter((id) => seen.size === seen.add(id).size);
}

/** The ids of a document, collected when first needed. */
export class UsedIds {
  private ids: Set<string> | undefined;

  constructor(
    private readonly root: Cursor,
    private readonly context: EditContext,
  ) {}

  get all(): Set<string> {
    return (this.ids ??= new Set(idsIn(this.root, this.context)));
  }

  /** Takes an id; false if it is taken already. */
  claim(id: string): boolean {
    return this.all.size < this.all.add(id).size;
  }

  /** Takes a new id, such as `stem-2`. */
  generate(stem: string): string {
    const base = stem.replace(/-\d+$/, "");
    let number = 1;
    while (!this.claim(`${base}-${number}`)) number++;
    return `${base}-${number}`;
  }
}

function withoutIds(
  tag: StartTag,
  ids: readonly Attribute[],
  used: UsedIds,
  { grammar }: EditContext,
): string {
  const isRequired = (name: string): boolean =>
    grammar?.start.attributesOf(tag).some((info) => info.required && info.name.name === name) ?? false;
  return ids.reduce(
    (raw, { name, value }) =>
      isRequired(name) ? withAttribute(raw, name, used.generate(value)) : withoutAttribute(raw, name),
    tag.raw,
  );
}

export function tagForSecondHalf(element: Cursor, context: EditContext): StartTag {
  const { tag, parent, root } = element;
  const ids = idAttributesOf(tag, context);
  const unique = tag.attributes.filter(
    (each) => ids.includes(each) || context.copiesOnSplit?.(each.name, element) === false,
  );
  const raw = opened(withoutIds(tag, unique, new UsedIds(root, context), context));
  return raw === tag.raw ? tag : parseStartTag(raw, parent!.scope, context.dtd);
}

/** An attribute's value, with each id of this file that it names put through `change`. */
function withNamedIds(
  tag: StartTag,
  { name, value }: Attribute,
  { grammar }: EditContext,
  change: (id: string) => string,
): string {
  if (grammar?.idAttributes(tag).some((typed) => typed.idType !== "ID" && typed.name === name))
    return value.replace(/\S+/g, change);
  return value.replace(/(?<=^|\s)#\S+/g, (address) => address.replace(/[^#/]+/g, change));
}

/** The content without the ids that the document already has. After a cut they are free, and stay. Its inner links stay inner. */
export function withUnusedIds(
  root: Cursor,
  context: EditContext,
  content: Fragment,
  scope: NamespaceScope,
): Fragment {
  const used = new UsedIds(root, context);
  const [own, named] = [new Set<string>(), new Set<string>()];
  for (const tag of tagsIn("new ids", content)) {
    for (const { value } of idAttributesOf(tag, context)) own.add(value);
    for (const attribute of tag.attributes)
      withNamedIds(tag, attribute, context, (id) => (named.add(id), id));
  }
  if (own.size === 0) return content;
  const free = new Set([...own].filter((id) => used.claim(id)));
  const renewed = new Map(
    [...own].filter((id) => named.has(id) && !free.has(id)).map((id) => [id, used.generate(id)]),
  );
  for (const id of renewed.keys()) free.add(id);
  const renew = (id: string): string => renewed.get(id) ?? id;

  const retagged = (written: StartTag, outer: NamespaceScope): StartTag => {
    const ids = idAttributesOf(written, context);
    const taken = ids.filter(({ value }) => !free.delete(value));
    let raw = withoutIds(written, taken, used, context);
    for (const attribute of renewed.size > 0 ? written.attributes : []) {
      const isKeptId = ids.includes(attribute) && !taken.includes(attribute);
      const value = isKeptId ? renew(attribute.value) : withNamedIds(written, attribute, context, renew);
      if (value !== attribute.value) raw = withAttribute(raw, attribute.name, value, context.codec);
    }
    return raw === written.raw ? written : parseStartTag(raw, outer, context.dtd);
  };
  return changeTags("renew ids", content, scope, (tag, outer) =>
    tag.attributes.length > 0 ? retagged(tag, outer) : tag,
  );
}
