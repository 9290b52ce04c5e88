/**
 * The laws of editing, judged from outside. Each letter of a document is first replaced by a character
 * that occurs nowhere else (it is "inked"), so that text can be followed through any edit by its spelling alone.
 */
import { expect } from "vitest";
import { isOpaque } from "../../src/edit/navigation.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { isBetweenBlocks, markedText, placeAt, toOffset, toPos } from "../../src/model/index.ts";

/** Hangul syllables, for the document that is edited, and Han characters, for the one that is copied from. */
export const INKS = { own: 0xac00, other: 0x5000 };
const INKED = /[\uac00-\ud7a3\u5000-\u9fff]/;

const CONDITIONS = [
  "audience",
  "platform",
  "product",
  "props",
  "otherprops",
  "os",
  "arch",
  "condition",
  "userlevel",
];
const TYPED = ["note", "tip", "warning", "caution", "important"];
const LINKS = ["href", "xlink:href", "linkend", "url"];

const LINK_ELEMENTS = [
  ["ulink", "url"],
  ["xref", "href"],
];

const written = (node, name) => node.tag.attributes.find((each) => each.name === name)?.value;
const idOf = (node) => written(node, "id") ?? written(node, "xml:id");
const isReused = (node) =>
  Boolean(written(node, "conref") ?? written(node, "conkeyref")) && !written(node, "conaction");

/** A copy of a valid source with inked text, and with more ids, conditions, note types, links and reuse than it had. */
export async function inked(source, random, ink) {
  const doc = await parseDocument(source);
  const elements = doc.controller.findNodesByXPath("/*//*");
  let count = 0;
  for (const element of elements) {
    const set = (names, value) =>
      names.some(
        (name) => written(element.cursor, name) ?? !doc.structure.setAttribute(element, name, value),
      );
    if (random.chance(0.2)) set(["id", "xml:id"], `i${ink}-${++count}`);
    if (random.chance(0.12))
      set([random.pick(["product", "os"]), "audience"], random.pick(["one", "two", "one two"]));
    if (element.getName() === "note") set(["type"], random.pick(["tip", "danger"]));
    if (random.chance(0.02) && element.getName() !== "title") set(["conref"], "other.dita#a/b");
  }
  const words = [...doc.controller.getContentCharSequence().matchAll(/\p{L}{4,}/gu)];
  for (const { 0: word, index } of words.filter(() => random.chance(0.06)).reverse()) {
    doc.select(index, index + word.length);
    const [, name] = LINK_ELEMENTS.find(([element]) => !doc.structure.surround(element)) ?? [];
    if (name) doc.structure.setAttribute(doc.structure.current(), name, `pages/${++count}.html`);
  }
  let next = ink;
  const changes = [];
  doc.editor.doc.descendants((node, pos) => {
    const text = node.text?.replace(/\p{L}/gu, () => String.fromCharCode(next++));
    if (text !== node.text) changes.unshift({ from: pos, to: pos + node.nodeSize, text });
    return node.type.name === "element";
  });
  const write = (some) =>
    doc.edit((edit) =>
      edit.replaceTexts(some.map((each) => ({ ...each, parent: edit.at(each.from).parent }))),
    );
  // Text that must be a date or the like is refused, and stays as it is.
  if (write(changes)) for (const change of changes) write([change]);
  return doc.toXml();
}

function groupedBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** Where each inked character is, in document order. Comments and instructions hold none that a reader sees. */
export function survey(doc) {
  const letters = [];
  const elements = [];
  let [line, word] = [0, 0];
  const visit = (node, around) => {
    let pos = node.contentStart;
    node.node.children.forEach((child, index) => {
      const start = pos;
      pos += child.nodeSize;
      if (child.isText) {
        for (const [offset, character] of child.text.split("").entries()) {
          if (INKED.test(character)) letters.push({ character, pos: start + offset, around, line, word });
          else if (/\s/.test(character)) word++;
        }
        return;
      }
      const inner = node.child(index, start);
      if (inner.kind === "comment" || inner.kind === "instruction") return;
      const breakLine = () => inner.isBlock && [line++, word++];
      const entry = { node: inner, first: letters.length };
      if (inner.kind === "element") elements.push(entry);
      breakLine();
      visit(inner, [inner, ...around]);
      breakLine();
      entry.letters = letters.slice(entry.first);
    });
  };
  visit(doc.editor.root, []);
  const places = groupedBy(letters, ({ character }) => character);
  const [from, to] = [doc.selection.anchor, doc.selection.head].map(toPos).sort((a, b) => a - b);
  // Once text has been copied, its two places cannot be told apart.
  const isSingle = ({ character }) => places.get(character).length === 1;
  const isOnNoLine = [from, to]
    .map((pos) => placeAt(doc.editor.root, pos))
    .some((place) => isBetweenBlocks(place) || !doc.editor.states.at(place).allowsText);
  return { isOnNoLine, url: doc.url, root: doc.editor.root, letters, elements, places, isSingle, from, to };
}

const spelt = (letters) => letters.map(({ character }) => character).join("");
// DocBook 4 has `userlevel` for what the others call `audience`.
const knownConditions = new WeakMap();
function conditionsOver({ around }) {
  const own = (node) =>
    CONDITIONS.filter((name) => written(node, name)).map(
      (name) => `${name.replace("userlevel", "audience")}=${written(node, name)}`,
    );
  if (!knownConditions.has(around)) knownConditions.set(around, around.flatMap(own));
  return knownConditions.get(around);
}
const isSelected = ({ from, to }, { pos }) => from <= pos && pos < to;

/** A block's name and content, whatever its indentation. A join may hand conditions down to it or to a phrase in it. */
function shapeOf(node, isOutermost = true) {
  if (node.isText) return node.text;
  const { name, raw } = node.attrs.tag;
  const content = node.children.map((child) => shapeOf(child, false)).join("");
  if (name === "ph" || name === "phrase") return content;
  return `${isOutermost ? `<${name}>` : raw.replace(/\s*\/>$/, ">")}${content}</>`;
}

/** `expect` is too slow to call for every letter. */
function check(holds, describe) {
  if (!holds) expect.fail(describe());
}

function checkOrder(pairs) {
  pairs.forEach(([letter, now], index) => {
    check(index === 0 || pairs[index - 1][1].pos < now.pos, () => `${letter.character} is out of order`);
  });
}

function checkApart(pairs) {
  pairs.slice(1).forEach(([letter, now], index) => {
    const [previous, previousNow] = pairs[index];
    check(
      letter.word === previous.word || now.word !== previousNow.word,
      () => `${previous.character} and ${letter.character} are glued`,
    );
  });
}

/** Each law takes the surveys from before and after a step, and what kind of step it was. */
export const LAWS = {
  locality(before, after, { isLocal, joins }) {
    if (!isLocal) return;
    const { root, from, to, isOnNoLine } = before;
    let content = markedText(root.node.content);
    root.node.descendants(({ type, nodeSize }, pos) => {
      if (/comment|instruction/.test(type.name))
        content = content.slice(0, pos) + "\0".repeat(nodeSize) + content.slice(pos + nodeSize);
    });
    // A caret on no line touches the lines that only tags and comments part from it. Backspace and Delete do so from a line's edge too.
    const reach = (pos, step) =>
      /[\0 ]/.test(content[step < 0 ? pos - 1 : pos] ?? "") ? reach(pos + step, step) : pos;
    const start = joins < 0 || isOnNoLine ? reach(from, -1) : from;
    const end = joins > 0 || isOnNoLine ? reach(to, 1) : to;
    const linesOf = ({ elements }) =>
      elements
        .map(({ node }) => node)
        .filter(
          (node) =>
            node.isBlock && node.node.textContent && [...node.children()].every((child) => !child.isBlock),
        );
    const kept = new Set(linesOf(after).map(({ node }) => node));
    const changed = linesOf(before).filter(
      (line) => !kept.has(line.node) && !line.closest(isReused) && (line.end < start || end < line.pos),
    );
    const shapes = new Set(changed.length > 0 ? [...kept].map((node) => shapeOf(node)) : []);
    for (const { node } of changed)
      check(shapes.has(shapeOf(node)), () => `untouched, and yet changed: ${shapeOf(node)}`);
  },

  identity(before, after, { changesTags, removes, reorders, clip }) {
    if (changesTags) return;
    const byId = groupedBy(after.elements, ({ node }) => idOf(node));
    for (const { node, letters } of before.elements.filter((entry) => idOf(entry.node))) {
      const id = idOf(node);
      const held = new Set(
        (byId.get(id) ?? []).flatMap((entry) => entry.letters.map(({ character }) => character)),
      );
      const kept = letters.filter(
        (each) => after.places.has(each.character) && !(removes && isSelected(before, each)),
      );
      // The first half of a split keeps the id, though it may hold only an image, or what was pasted into it.
      const keepsOther = [before.from, before.to].some((pos) => {
        const { parent } = placeAt(before.root, pos);
        return node.contains(pos) && (parent.isEmpty || pos - node.contentStart > parent.depth - node.depth);
      });
      if (kept.length > 0 && letters.every(before.isSingle))
        check(
          kept.some(({ character }) => held.has(character)) ||
            ((keepsOther || ((clip || reorders) && !node.hasText)) && byId.has(id)),
          () => `the id ${id} has left its text`,
        );
      if (removes && letters.length > 0 && before.from <= node.contentStart && node.contentEnd <= before.to) {
        const heirs = before.letters.filter(
          (each) =>
            held.has(each.character) &&
            before.isSingle(each) &&
            after.isSingle(each) &&
            !isSelected(before, each),
        );
        check(heirs.length === 0, () => `the id ${id} has passed to other text`);
      }
    }
    const typeOf = ({ around }) => {
      const box = around.find(({ tag }) => TYPED.includes(tag.localName));
      return box && (written(box, "type") ?? box.tag.localName);
    };
    for (const [letter, now] of removes ? staying(before, after, removes) : []) {
      const [type, typeNow] = [typeOf(letter), typeOf(now)];
      check(!type || !typeNow || type === typeNow, () => `a ${type} has become a ${typeNow}`);
    }
  },

  conditions(before, after, { changesTags, wasSaid, clip }) {
    if (changesTags === "attributes" || wasSaid) return;
    const checkUnder = (letter, now) => {
      const left = conditionsOver(letter).find((condition) => !conditionsOver(now).includes(condition));
      check(!left, () => `${letter.character} has come out from under ${left}`);
    };
    // What is pasted may have been copied under other conditions.
    const pasted = new Set(spelt(clip?.letters ?? []));
    for (const letter of before.letters.filter(
      (each) => before.isSingle(each) && !pasted.has(each.character),
    ))
      for (const now of after.places.get(letter.character) ?? []) checkUnder(letter, now);
    for (const [letter, now] of arriving(before, after, clip)) checkUnder(letter, now);
  },

  words(before, after, { removes, reorders, changesLevel, rewrites, changesTags, glues, wasSaid, clip }) {
    if (rewrites) return;
    const isShown = ({ around }) => !around.some(isReused);
    const meant = before.letters.filter(
      (each) => before.isSingle(each) && !(removes && isSelected(before, each)),
    );
    const lost = meant.filter((each) => isShown(each) && !after.places.get(each.character)?.some(isShown));
    // At a caret, a key takes one letter or one word, or a picture or an entity whole.
    const mayGo =
      removes === "nearby" &&
      (new Set(lost.map(({ word }) => word)).size <= 1 || lost.every(({ around }) => around.some(isOpaque)));
    check(lost.length === 0 || mayGo, () => `lost or hidden: ${spelt(lost)}`);
    const kept = staying(before, after, removes);
    // A step that changes its level passes the result of the step above.
    const isInStep = placeAt(before.root, before.from).parent.closest(({ tag }) =>
      /^(sub)?step$/.test(tag.localName),
    );
    if (!reorders && !(changesLevel && isInStep)) checkOrder(kept);
    if (!removes && !reorders && !changesTags && !glues) checkApart(kept);

    const isInComment = /comment|instruction/.test(placeAt(before.root, before.from).parent.kind);
    if (!clip || wasSaid || isInComment || new Set(spelt(clip.letters)).size < clip.letters.length) return;
    const copied = clip.letters.filter((each) => isShown(each) && !before.places.has(each.character));
    const arrived = arriving(before, after, clip).filter(([letter, now]) => isShown(letter) && isShown(now));
    expect(spelt(arrived.map(([letter]) => letter)), "all that was copied arrives").toBe(spelt(copied));
    checkOrder(arrived);
    checkApart(arrived);
  },

  references(before, after, { changesTags, unlinks, removes, reorders, wasSaid, clip }) {
    if (changesTags || unlinks || wasSaid) return;
    const { holdsLinkOf } = selected(before);
    const targetOf = ({ around }, url) => {
      const link = around.find((node) => LINKS.some((name) => written(node, name)));
      const address = link && LINKS.map((name) => written(link, name)).find(Boolean);
      const isRelative = address && !written(link, "linkend") && /^[\w./-]+(#|$)/.test(address);
      return isRelative ? new URL(address, url).href : address;
    };
    for (const [letter, now] of staying(before, after, removes)) {
      // Words from within a link are dragged as words.
      if (reorders && isSelected(before, letter) && !holdsLinkOf(letter)) continue;
      const target = targetOf(letter, before.url);
      check(!target || targetOf(now, after.url) === target, () => `a link has lost its target ${target}`);
    }
    for (const [letter, now] of arriving(before, after, clip)) {
      const [target, targetNow] = [targetOf(letter, clip.url), targetOf(now, after.url)];
      // Words from within a link are copied as words, and a link within one file has no address to compare.
      if (clip.holdsLinkOf(letter) && targetNow && target?.includes("/") && !target.startsWith("#"))
        check(targetNow === target, () => `a pasted link leads to ${targetNow}, not ${target}`);
    }
  },
};

/** The letters that the step left alone, each before and after. */
const staying = (before, after, removes) =>
  before.letters
    .filter((each) => before.isSingle(each) && !(removes && isSelected(before, each)))
    .filter(({ character }) => after.places.get(character)?.length === 1)
    .map((each) => [each, after.places.get(each.character)[0]]);

/** The letters that a paste brought, each as it was copied and as it is now. */
const arriving = (before, after, clip) =>
  (clip?.letters ?? [])
    .filter(({ character }) => !before.places.has(character) && after.places.get(character)?.length === 1)
    .map((each) => [each, after.places.get(each.character)[0]]);

/** What the selection holds, to judge a later paste of it by. */
export function selected(surveyed) {
  const { from, to, url } = surveyed;
  return {
    url,
    letters: surveyed.letters.filter((each) => isSelected(surveyed, each)),
    holdsLinkOf: ({ around }) =>
      around.some((node) => LINKS.some((name) => written(node, name)) && from <= node.pos && node.end <= to),
  };
}

const cutAndPaste = async (doc) => {
  const copied = doc.copy();
  return doc.deleteSelection() ?? (await doc.paste(copied));
};

/** Pairs of which the second gives back the bytes from before the first. */
export const INVERSES = {
  enter: { needsCaret: true, first: (doc) => doc.press("Enter"), second: (doc) => doc.press("Backspace") },
  indent: { first: (doc) => doc.run("demote"), second: (doc) => doc.run("promote") },
  tab: { needsItem: true, first: (doc) => doc.press("Tab"), second: (doc) => doc.press("Shift+Tab") },
  bold: { first: (doc) => doc.press("Mod+B"), second: (doc) => doc.press("Mod+B") },
  cut: { needsText: true, first: cutAndPaste, second: () => undefined },
};

export async function expectInverse(doc, name) {
  const { needsCaret, needsText, needsItem, first, second } = INVERSES[name];
  if (needsCaret) doc.select(doc.selection.head);
  if (needsText && !doc.copy().xml) return;
  if (needsItem) {
    const items = survey(doc).elements.filter(({ node }) => node.style.display === "list-item");
    const item = items.find(
      ({ node }) => node.end > doc.editor.head && node.index > 0 && !node.closest(isReused),
    );
    if (!item?.letters[0] || item.letters[0].around.some(({ style }) => style.preservesSpace)) return;
    doc.select(toOffset(item.letters[0].pos));
  }
  const before = doc.toXml();
  if ((await first(doc)) || (needsItem && doc.toXml() === before)) return;
  if (needsItem && doc.editor.draft().caret.parent.closest(({ style }) => style.display === "table-cell"))
    return;
  await second(doc);
  expect(doc.toXml(), `${name}, and back`).toBe(before);
}
