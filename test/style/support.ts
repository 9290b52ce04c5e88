import { sharedEnds } from "../../src/base/index.ts";
import { Cascade, parseStylesheet } from "../../src/style/index.ts";
import { IGNORING_SINK, readDocument } from "../../src/xml/index.ts";

export const SHEET_URL = "file:///project/style.css";

const tagNamed = (name) => ({ name, prefix: "", localName: name, namespace: "", attributes: [], raw: "" });

/** An immutable tree of `{ kind, tag, children }`, in which text is a string. */
export function parseNodes(xml, options = { url: "file:///project/doc.xml" }) {
  const open = [{ kind: "document", tag: tagNamed(""), children: [] }];
  const append = (child) => open.at(-1).children.push(child);
  const start = (kind, tag) => {
    const node = { kind, tag, children: [] };
    append(node);
    open.push(node);
  };
  const leaf = (kind, name, text) => append({ kind, tag: tagNamed(name), children: text ? [text] : [] });
  readDocument(
    xml,
    {
      ...IGNORING_SINK,
      startElement: (tag) => start("element", tag),
      endElement: () => open.pop(),
      startEntity: (name) => start("reference", tagNamed(name)),
      endEntity: () => open.pop(),
      text: append,
      character: append,
      comment: (raw) => leaf("comment", "", raw),
      instruction: (target, _gap, raw) => leaf("instruction", target, raw),
      cdata: (raw) => leaf("cdata", "", raw),
    },
    options,
  );
  return open[0];
}

/** Short-lived, like the model's subjects. `visits` counts how many have been made. */
export class TestSubject {
  static visits = 0;

  constructor(node, parent = undefined, index = 0) {
    TestSubject.visits++;
    Object.assign(this, {
      identity: node,
      lineage: node.lineage ?? node,
      childCount: node.children.length,
      kind: node.kind,
      tag: node.tag,
      parent,
      index,
    });
  }

  childrenKeptFrom({ children }) {
    return sharedEnds(children, this.identity.children).head;
  }

  get firstChild() {
    return this.childFrom(0, 1);
  }

  get lastChild() {
    return this.childFrom(this.childCount - 1, -1);
  }

  get nextSibling() {
    return this.parent?.childFrom(this.index + 1, 1);
  }

  get previousSibling() {
    return this.parent?.childFrom(this.index - 1, -1);
  }

  get hasText() {
    return this.identity.children.some((child) => typeof child === "string");
  }

  childFrom(start, step) {
    const { children } = this.identity;
    let index = start;
    while (typeof children[index] === "string") index += step;
    return children[index] && new TestSubject(children[index], this, index);
  }
}

/** Every node with its style, in document order. */
export function* styledNodes(cascade, subject, parentStyle = undefined) {
  const style = cascade.styleOf(subject, parentStyle);
  yield { subject, style, parentStyle };
  for (let child = subject.firstChild; child; child = child.nextSibling)
    yield* styledNodes(cascade, child, style);
}

/** Every node with its style and generated content. `name` is its `id`, else its name, else its kind. */
export function styleAll(css, source, options = undefined) {
  const cascade = new Cascade([parseStylesheet(css, SHEET_URL)], options);
  const root = new TestSubject(typeof source === "string" ? parseNodes(source) : source);
  return [...styledNodes(cascade, root)].map(({ subject, style }) => ({
    name:
      subject.tag.attributes.find(({ name }) => name === "id")?.value ?? (subject.tag.name || subject.kind),
    style,
    ...cascade.generated(subject, style),
  }));
}

/** The node called `a`. */
export const styleA = (css, xml = "<r><a/></r>", options = undefined) =>
  styleAll(css, xml, options).find(({ name }) => name === "a");

export const textOf = (box) => box.parts.map((part) => part.text).join("");

/** The texts of all `:before` boxes, then of all `:after` boxes. */
export function labels(css, source) {
  const nodes = styleAll(css, source);
  return [...nodes.map(({ before }) => before), ...nodes.map(({ after }) => after)]
    .filter(Boolean)
    .map(textOf);
}
