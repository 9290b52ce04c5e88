/**
 * Compares two grammars of any languages by walking both in step from their starts.
 *
 * For each pair of same-named definitions met on the way, the attributes are decided one name at a
 * time (absent, or present with each kind of value), which finds co-occurrence rules without trying
 * every subset. The content models are then compared by bisimulation of their derivatives. Where it
 * matters which of several definitions a child matched, the parent goes on from each outcome that
 * the child's own comparison finds.
 *
 * Datatypes are equal when they are defined alike. Namespace declarations, and spaces around a
 * listed value, are not compared. A DTD does not say which elements are roots, so it may have more.
 */
import { NO_NAMESPACES } from "../../src/grammar/builder.ts";
import { isTextLeaf } from "../../src/grammar/derivatives.ts";
import {
  containsName,
  exactName,
  hasWildcard,
  listedNames,
  nameKey,
  OTHER,
  representativeNames,
} from "../../src/grammar/names.ts";
import { isUsable, leavesOf, operandsOf } from "../../src/grammar/pattern.ts";
import { XMLNS_NAMESPACE } from "../../src/xml/index.ts";

const SIDES = ["ours", "the official grammar"];
const ANY_TEXT = new Set(["string", "token", "normalizedString", "anySimpleType"]);

/**
 * One line for each difference; none if the grammars accept the same documents and give the same
 * defaults. Elements in `openNamespaces` count as one name, and are not looked into.
 * `ignoreAttributes` are names as the grammars write them, such as "xml:base".
 */
export function differences(ours, official, { openNamespaces = [], ignoreAttributes = [] } = {}) {
  return new Comparison([new Side(ours), new Side(official)], openNamespaces, ignoreAttributes).run();
}

/** One grammar. Its states here are lists of `{ definition, rest }`, empty once nothing matches. */
class Side {
  names = new Map();

  constructor(grammar) {
    this.grammar = grammar;
    this.table = grammar.start.table;
    this.derivatives = this.table.derivatives;
    this.builder = grammar.schema.builder;
  }

  /** A leaf's names, with a DTD's prefixes resolved by its own defaults. */
  namesOf(leaf) {
    if (this.grammar.schema.language !== "dtd") return leaf.names;
    if (!this.names.has(leaf)) {
      const name = this.table.vocabulary.spell(leaf.names);
      const isBareElement = leaf.kind === "element" && name.prefix === "";
      const defaults = isBareElement ? this.grammar.attributeDefaults(name) : [];
      const namespace = defaults.find((each) => each.name === "xmlns")?.value ?? name.namespace;
      this.names.set(leaf, namespace ? exactName(namespace, name.localName, name.prefix) : leaf.names);
    }
    return this.names.get(leaf);
  }

  map(state, change) {
    return state
      .map(({ definition, rest }) => ({ definition, rest: change(rest) }))
      .filter(({ rest }) => rest.kind !== "notAllowed");
  }

  after(state, leaves) {
    return this.map(state, (rest) => this.derivatives.after(rest, leaves));
  }

  attributes(state) {
    return [...new Set(state.flatMap(({ rest }) => [...this.derivatives.attributes(rest)]))];
  }

  first(state) {
    return [...new Set(state.flatMap(({ rest }) => [...this.derivatives.first(rest)]))];
  }

  replaceAttributes(state, leaves, replacement) {
    const replace = (pattern) => {
      if (!leaves.some((leaf) => this.derivatives.attributes(pattern).has(leaf))) return pattern;
      if (pattern.kind === "attribute") return this.builder[replacement];
      return this.builder.withOperands(pattern, operandsOf(pattern).map(replace));
    };
    return this.map(state, replace);
  }

  /** The definitions that may end here. */
  complete(state) {
    return state.filter((branch) => this.table.content([branch]).canEnd).map(({ definition }) => definition);
  }

  takes(pattern, { literal, type }) {
    if (literal !== undefined) return this.derivatives.matchesWhole(pattern, literal, NO_NAMESPACES);
    return leavesOf(pattern).some((leaf) => typeOf(leaf) === "any text" || (type && typeOf(leaf) === type));
  }
}

class Comparison {
  found = new Map();
  pairs = new Map();
  tasks = [];

  constructor(sides, openNamespaces, ignoreAttributes) {
    this.sides = sides;
    this.openNamespaces = openNamespaces;
    this.ignored = new Set(ignoreAttributes);
  }

  run() {
    const starts = this.both((side) => [{ definition: undefined, rest: side.grammar.schema.start }]);
    this.visit(newPair([]), starts, []);
    for (const task of this.tasks) task();
    return [...this.found.values()];
  }

  both(compute) {
    return this.sides.map(compute);
  }

  /** Keeps the first, and so the shortest, way to each difference. */
  report({ path }, trail, difference) {
    const key = `${path.at(-1)} ${difference}`;
    const where = path.length > 0 ? path.join("/") : "the document";
    const when = trail.length > 0 ? ` (${trail.join(", ")})` : "";
    if (!this.found.has(key)) this.found.set(key, `${where}${when}: ${difference}`);
  }

  /** The comparison of two sets of definitions, begun when they first meet. */
  pairOf(definitions, parent, label) {
    const key = definitions.map((each) => each.map(({ id }) => id).join()).join("/");
    if (!this.pairs.has(key)) {
      const pair = newPair([...parent.path, label]);
      this.pairs.set(key, pair);
      const states = definitions.map((each) =>
        each.map((definition) => ({ definition, rest: definition.content })),
      );
      this.tasks.push(() => this.compareAttributes(pair, states));
    }
    return this.pairs.get(key);
  }

  compareAttributes(pair, opening) {
    const states = this.both((side, i) => {
      const ignored = side.attributes(opening[i]).filter((leaf) => this.isIgnored(side.namesOf(leaf)));
      return side.replaceAttributes(opening[i], ignored, "empty");
    });
    const leaves = this.both((side, i) => side.attributes(states[i]));
    let open = [{ states, trail: [] }];
    for (const { name, candidates } of this.byName(leaves)) {
      if (this.isIgnored({ kind: "name", ...name })) continue;
      this.compareDefaults(pair, name, candidates);
      const next = open.flatMap((each) => this.decideAttribute(pair, each, name, candidates));
      open = distinct(next, ({ states }) => keyOf(states));
    }
    for (const { states, trail } of open) {
      const closed = this.both((side, i) =>
        side.map(states[i], (rest) => side.derivatives.closeStartTag(rest)),
      );
      const only = onlySide(closed);
      if (only) this.report(pair, trail, `only ${only} needs no more attributes`);
      else if (closed[0].length > 0) this.visit(pair, closed, trail);
    }
  }

  isIgnored(names) {
    if (names.kind !== "name") return false;
    return names.namespace === XMLNS_NAMESPACE || this.ignored.has(labelOf(names));
  }

  compareDefaults(pair, name, candidates) {
    if (onlySide(candidates)) return;
    const [ours, official] = candidates.map((leaves) => {
      const values = leaves.flatMap(({ defaultValue }) =>
        defaultValue === undefined ? [] : `"${defaultValue}"`,
      );
      return [...new Set(values)].sort().join(" or ") || "none";
    });
    if (ours === official) return;
    this.report(
      pair,
      [],
      `the default of @${labelOf(name)} is ${ours} in ${SIDES[0]}, ${official} in ${SIDES[1]}`,
    );
  }

  /** The states that remain once this attribute has been left out, or given each kind of value. */
  decideAttribute(pair, { states, trail }, name, candidates) {
    const label = `@${labelOf(name)}`;
    const settle = (from, replacement = "notAllowed") =>
      this.both((side, i) => {
        const named = candidates[i].filter((leaf) => leaf.names.kind === "name");
        return side.replaceAttributes(from[i], named, replacement);
      });
    const give = (leaves) => settle(this.both((side, i) => side.after(states[i], leaves[i])));

    const options = [{ states: settle(states), step: `without ${label}`, what: `${label} to be left out` }];
    const withAnyValue = give(candidates);
    if (onlySide(withAnyValue)) options.push({ states: withAnyValue, what: label });
    else {
      for (const probe of probesFor(candidates.flat().map(({ value }) => value))) {
        const matched = this.both((side, i) => candidates[i].filter(({ value }) => side.takes(value, probe)));
        const what = `${label} to be ${probe.label}`;
        options.push({ states: give(matched), step: `with ${label} ${probe.label}`, what });
      }
    }
    for (const { states, what } of options) {
      if (onlySide(states)) this.report(pair, trail, `only ${onlySide(states)} allows ${what}`);
    }
    const shared = options.filter(({ states }) => states.every((state) => state.length > 0));
    const outcomes = distinct(shared, ({ states }) => keyOf(states));
    if (outcomes.length === 0) return [{ states: settle(states, "empty"), trail }];
    return outcomes.map(({ states, step }) => ({
      states,
      trail: outcomes.length > 1 ? [...trail, step] : trail,
    }));
  }

  /** Text never follows text: a run is one item. */
  visit(pair, states, trail, followsText = false) {
    const key = `${keyOf(states)} ${followsText}`;
    if (pair.visited.has(key)) return;
    pair.visited.add(key);
    this.tasks.push(() => {
      const first = this.both((side, i) => side.first(states[i]));
      this.compareEnd(pair, states, trail);
      if (!followsText) this.compareText(pair, states, trail, first);
      this.compareChildren(pair, states, trail, first);
    });
  }

  compareEnd(pair, states, trail) {
    const complete = this.both((side, i) => side.complete(states[i]));
    if (onlySide(complete)) return this.report(pair, trail, `only ${onlySide(complete)} allows the end`);
    const key = complete.map((each) => each.map((definition) => definition?.id).join()).join("/");
    if (complete[0].length === 0 || pair.outcomes.has(key)) return;
    pair.outcomes.set(key, complete);
    for (const resume of pair.waiting) resume(complete);
  }

  compareText(pair, states, trail, first) {
    const leaves = first.map((each) => each.filter(isTextLeaf));
    for (const probe of probesFor(leaves.flat())) {
      if (probe.literal?.trim() === "") continue;
      const matched = this.both((side, i) => leaves[i].filter((leaf) => side.takes(leaf, probe)));
      const next = this.both((side, i) => side.after(states[i], matched[i]));
      if (onlySide(next)) this.report(pair, trail, `only ${onlySide(next)} allows ${probe.label} as text`);
      else if (next[0].length > 0) this.visit(pair, next, [...trail, "after text"], true);
    }
  }

  compareChildren(pair, states, trail, first) {
    const elements = first.map((each) => each.filter((leaf) => leaf.kind === "element" && isUsable(leaf)));
    const extras = SIDES.map(() => []);
    for (const { name, candidates } of this.byName(elements, this.openNamespaces)) {
      const label = labelOf(name);
      const after = (matched) => this.both((side, i) => side.after(states[i], matched[i]));
      const resume = (matched) => this.visit(pair, after(matched), [...trail, `after ${label}`]);
      if (onlySide(candidates)) extras[candidates[0].length > 0 ? 0 : 1].push(label);
      else if (this.openNamespaces.includes(name.namespace)) resume(candidates);
      else {
        const child = this.pairOf(candidates, pair, label);
        if (this.leadAlike(states, candidates)) resume(candidates);
        else {
          child.waiting.push(resume);
          child.outcomes.forEach(resume);
        }
      }
    }
    for (const [i, labels] of extras.entries()) {
      const isSpareRoot = pair.path.length === 0 && this.sides[i].grammar.schema.language === "dtd";
      if (labels.length > 0 && !isSpareRoot)
        this.report(pair, trail, `only ${SIDES[i]} allows ${labels.sort().join(", ")}`);
    }
  }

  /** Whether the parent goes on the same way whichever of its definitions the child matches. */
  leadAlike(states, candidates) {
    return this.sides.every(
      (side, i) =>
        candidates[i].length === 1 ||
        new Set(candidates[i].map((leaf) => keyOf([side.after(states[i], [leaf])]))).size === 1,
    );
  }

  /** Each name that either side could tell apart, with the leaves of both sides that match it. */
  byName(leaves, openNamespaces = []) {
    const groups = new Map();
    const groupOf = (name) => {
      const merged = openNamespaces.includes(name.namespace) ? { ...name, localName: OTHER } : name;
      const key = nameKey(merged);
      if (!groups.has(key)) groups.set(key, { name: merged, candidates: [[], []] });
      return groups.get(key);
    };
    const wildcards = [];
    this.sides.forEach((side, i) => {
      for (const leaf of leaves[i]) {
        const names = side.namesOf(leaf);
        for (const name of listedNames(names)) addOnce(groupOf(name).candidates[i], leaf);
        if (hasWildcard(names)) wildcards.push({ i, leaf, names });
      }
    });
    for (const { names } of wildcards) representativeNames(names).forEach(groupOf);
    for (const { name, candidates } of groups.values()) {
      for (const { i, leaf, names } of wildcards) if (containsName(names, name)) addOnce(candidates[i], leaf);
    }
    return [...groups.values()].filter(({ candidates }) => candidates.some((each) => each.length > 0));
  }
}

/** `outcomes` are the sets of definitions that one element can match at once; `waiting` wants each. */
function newPair(path) {
  return { path, visited: new Set(), outcomes: new Map(), waiting: [] };
}

/** One value for each listed value and each datatype, one empty, and one that is none of these. */
function probesFor(patterns) {
  const leaves = patterns.flatMap((pattern) => leavesOf(pattern));
  const literals = leaves.flatMap((leaf) =>
    leaf.kind === "value" ? leaf.literal : (leaf.datatype?.values ?? []),
  );
  const types = leaves.map(typeOf).filter((type) => type && type !== "any text");
  const mayBeEmpty = patterns.some((pattern) => pattern.nullable && pattern.kind !== "text");
  return [
    ...[...new Set(mayBeEmpty ? [...literals, ""] : literals)].map((literal) => ({
      literal,
      label: `"${literal}"`,
    })),
    ...[...new Set(types)].map((type) => ({ type, label: `any ${type}` })),
    { label: "anything" },
  ];
}

/** Undefined for a leaf whose values are all listed. */
function typeOf(leaf) {
  if (leaf.kind === "text") return "any text";
  if (leaf.kind === "list") return `list of ${shapeOf(leaf.items)}`;
  if (leaf.kind !== "data" || (leaf.datatype.values && !leaf.except)) return undefined;
  if (leaf.except) return `${leaf.datatype.key} but ${shapeOf(leaf.except)}`;
  return ANY_TEXT.has(leaf.datatype.key) ? "any text" : leaf.datatype.key;
}

function shapeOf(pattern) {
  const parts = operandsOf(pattern).map(shapeOf);
  if (pattern.kind === "choice") return `(${parts.sort().join(" | ")})`;
  if (pattern.kind === "repeat") return `(${parts[0]}){${pattern.min},${pattern.max}}`;
  if (pattern.kind === "group") return parts.join(", ");
  if (pattern.kind === "value") return `"${pattern.literal}"`;
  return typeOf(pattern) ?? pattern.datatype?.key ?? pattern.kind;
}

function labelOf({ namespace, localName, prefix }) {
  if (localName === OTHER) return namespace === OTHER ? "*" : `{${namespace}}*`;
  return prefix ? `${prefix}:${localName}` : localName;
}

function keyOf(states) {
  return states
    .map((state) => state.map(({ definition, rest }) => `${definition?.id}:${rest.id}`).join())
    .join("/");
}

/** The name of the side whose list is the only one with anything in it. */
function onlySide([ours, official]) {
  if (ours.length > 0 === official.length > 0) return undefined;
  return SIDES[ours.length > 0 ? 0 : 1];
}

function distinct(items, keyFor) {
  const seen = new Set();
  return items.filter((item) => seen.size < seen.add(keyFor(item)).size);
}

function addOnce(list, item) {
  if (!list.includes(item)) list.push(item);
}
