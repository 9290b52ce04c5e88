/** What `src/model/internals.ts` takes for granted. When one fails after an upgrade, mend that file. */
import { readFileSync } from "node:fs";
import { Fragment } from "prosemirror-model";
import { expect, test } from "vitest";
import { bareNode, fragmentOfChunks, lazyFragment, unjoinedFragment } from "../../src/model/internals.ts";
import { createNode, newId, NO_LAYOUT, pseudoTag, schema } from "../../src/model/schema.ts";

const element = (name, ...children) => createNode("element", pseudoTag(name), children);
const CHILDREN = [
  schema.text("ab"),
  element("c", schema.text("d")),
  element("e"),
  schema.text("f"),
  element("g"),
];
const PLAIN = Fragment.fromArray(CHILDREN);

const chunked = () => {
  const chunks = [CHILDREN.slice(0, 2), CHILDREN.slice(2, 3), CHILDREN.slice(3)].map(unjoinedFragment);
  return fragmentOfChunks(chunks, PLAIN.size, CHILDREN.length);
};

test("the versions are exact, and are those that are installed", () => {
  const manifestIn = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const { dependencies, devDependencies } = manifestIn(".");
  for (const name of ["prosemirror-model", "prosemirror-transform", "prosemirror-view"])
    expect({ ...dependencies, ...devDependencies }[name]).toBe(manifestIn(`node_modules/${name}`).version);
});

test("a bare node is what `create` makes, with the very attributes that it was given", () => {
  const attrs = { id: newId(), tag: pseudoTag("a"), layout: NO_LAYOUT };
  const [bare, created] = [
    bareNode(schema.nodes.element, attrs, PLAIN),
    schema.nodes.element.create(attrs, PLAIN),
  ];
  expect({ ...bare }).toEqual({ ...created });
  expect(bare.copy(Fragment.empty).attrs).toBe(attrs);
});

test("a fragment has only its children and its size, and its constructor joins nothing", () => {
  const texts = [schema.text("a"), schema.text("bc")];
  expect({ ...unjoinedFragment(texts) }).toEqual({ content: texts, size: 3 });
});

/** A call of each public member, and of `findIndex`. A new member must be added here, and so is checked. */
const USES = {
  childCount: (content) => content.childCount,
  firstChild: (content) => content.firstChild,
  lastChild: (content) => content.lastChild,
  child: (content) => [4, 0, 2, 1].map((index) => content.child(index)),
  maybeChild: (content) => [-1, 3, 5].map((index) => content.maybeChild(index)),
  findIndex: (content) => Array.from({ length: PLAIN.size + 1 }, (_, pos) => ({ ...content.findIndex(pos) })),
  forEach: (content, seen = []) => content.forEach((...args) => void seen.push(args)) ?? seen,
  descendants: (content, seen = []) => content.descendants((_, pos) => void seen.push(pos)) ?? seen,
  nodesBetween: (content, seen = []) => content.nodesBetween(1, 6, (_, pos) => void seen.push(pos)) ?? seen,
  textBetween: (content) => content.textBetween(1, 8),
  cut: (content) => content.cut(1, 4).content,
  cutByIndex: (content) => content.cutByIndex(1, 3).content,
  append: (content) => [content.append(PLAIN).content, PLAIN.append(content).content],
  addToStart: (content) => content.addToStart(CHILDREN[1]).content,
  addToEnd: (content) => content.addToEnd(CHILDREN[1]).content,
  replaceChild: (content) => content.replaceChild(1, CHILDREN[2]).content,
  eq: (content) => [content.eq(PLAIN), PLAIN.eq(content), content.eq(PLAIN.cut(1))],
  findDiffStart: (content) => content.findDiffStart(PLAIN.cut(0, 5)),
  findDiffEnd: (content) => content.findDiffEnd(PLAIN.cut(2)),
  toString: (content) => content.toString(),
  toStringInner: (content) => content.toStringInner(),
  toJSON: (content) => content.toJSON(),
};

test.each([
  ["lazy", () => lazyFragment(PLAIN.size, { childrenOf: () => CHILDREN }, 0)],
  ["chunked", chunked],
])("a %s fragment answers everything as a plain one does", (_, make) => {
  expect(Object.getOwnPropertyNames(Fragment.prototype).sort()).toEqual(
    ["constructor", ...Object.keys(USES)].sort(),
  );
  expect(Fragment.from(make()).size).toBe(PLAIN.size);
  for (const [name, use] of Object.entries(USES)) expect(use(make()), name).toEqual(use(PLAIN));
});

test("making a node, copying it and resolving positions in it do not list its children", () => {
  const content = Object.defineProperty(chunked(), "content", { get: () => expect.unreachable() });
  const node = createNode("element", pseudoTag("a"), content).copy(content);
  const indexes = Array.from({ length: node.content.size + 1 }, (_, pos) => node.resolve(pos).index(0));
  expect(indexes).toEqual([0, 0, 1, 1, 1, 2, 2, 3, 4, 4, 5]);
});
