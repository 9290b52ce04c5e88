/**
 * Fixes for the problems that Tagwright itself finds. One is automatic only if it loses nothing and guesses nothing:
 * deleting an unknown attribute, for one, could be deleting a misspelt condition.
 */
import { fileNameOf, relativeUrl, resolveUrl } from "../../base/index.ts";
import type { Question } from "../../edit/index.ts";
import type { Filler, Grammar } from "../../grammar/index.ts";
import { NODE_TYPE, XPathNode } from "../../query/index.ts";
import { type Content, nameIn, type TreeChanges } from "../../patch/index.ts";
import type { Diagnosis, ProblemSubject, XmlName } from "../../xml/index.ts";
import { type Fix, question } from "./fix.ts";

export interface Surroundings {
  readonly grammar: Grammar | undefined;
  /** The URLs of the project's files. Asked for only if a reference is broken. */
  files(): Promise<readonly string[]>;
}

/** Past this many, choices are put as one question. */
const MOST_LISTED = 6;

type Finder = (
  element: XPathNode,
  subject: ProblemSubject,
  surroundings: Surroundings,
) => Fix[] | Promise<Fix[]>;

/** `element` is where the problem stands. */
export async function ownFixes(
  problem: Diagnosis,
  element: XPathNode,
  surroundings: Surroundings,
): Promise<Fix[]> {
  const finder = FINDERS[problem.code] ?? (problem.source === "reference" ? movedFile : undefined);
  return (await finder?.(element, problem.subject ?? {}, surroundings)) ?? [];
}

function fix(
  title: string,
  element: XPathNode,
  change: (changes: TreeChanges, answer: string) => void,
  { asks, isAutomatic = false }: { asks?: Question; isAutomatic?: boolean } = {},
): Fix {
  return {
    title,
    questions: asks ? [asks] : [],
    isAutomatic,
    make: (changesOf, [answer]) => change(changesOf(element), answer!),
  };
}

const tags = (names: readonly string[]): string => names.map((name) => `<${name}>`).join(", ");

const setting =
  (element: XPathNode, attribute: string, value?: string) =>
  (changes: TreeChanges, answer: string): void =>
    changes.setAttribute(element, nameIn(element, attribute, true), value ?? answer);

/** Each with the content that it must have. */
function newElements(names: readonly string[], parent: XPathNode, grammar: Grammar | undefined): Content[] {
  const attribute = (name: XmlName, value: string): XPathNode =>
    new XPathNode(NODE_TYPE.attribute, name, null, parent.tree, 0, value);
  const filled = (name: XmlName, filler: Filler | undefined): Content => ({
    name,
    content: [
      ...(filler?.attributes ?? []).map(({ name, values }) =>
        attribute(name, isId(name.name) ? freshId(parent, filler!.name.localName) : (values?.[0] ?? "")),
      ),
      ...(filler?.children ?? []).map((child) =>
        filled(nameIn(parent, child.name.name, false, child.name.namespace), child),
      ),
    ],
  });
  return names.map((name) => nameIn(parent, name)).map((name) => filled(name, grammar?.start.fill(name)));
}

const missingElement: Finder = (element, { missing = [], allowed = [] }, { grammar }) => {
  const others = allowed.filter((name) => name !== missing[0]);
  return [missing, ...others.slice(0, MOST_LISTED).map((name) => [name])]
    .filter((names) => names.length > 0)
    .map((names) =>
      fix(
        `Add ${tags(names)}`,
        element,
        (changes) => changes.insert(element, "last-child", newElements(names, element, grammar)),
        {
          isAutomatic: names === missing,
        },
      ),
    );
};

const unexpectedElement: Finder = (element, { missing = [], allowed = [] }, { grammar }) => {
  const parent = element.parent!;
  if (!parent.tag) return [];
  const tag = tags([element.name]);
  const misplaced = parent.children.find(
    (each) => each.index > element.index && each.tag && each.name === missing[0],
  );
  const rename = (changes: TreeChanges, name: string): void => changes.rename(element, nameIn(element, name));
  const moveUp = (changes: TreeChanges): void => {
    changes.replace(misplaced!, []);
    changes.insert(element, "before", [misplaced!]);
  };
  const addBefore = (changes: TreeChanges): void =>
    changes.insert(element, "before", newElements(missing, parent, grammar));
  return [
    misplaced && fix(`Move ${tags([misplaced.name])} before ${tag}`, element, moveUp),
    !misplaced &&
      missing.length > 0 &&
      fix(`Add ${tags(missing)} before ${tag}`, element, addBefore, { isAutomatic: true }),
    ...nearTo(element.name, allowed).map((name) =>
      fix(`Change ${tag} to ${tags([name])}`, element, (changes) => rename(changes, name)),
    ),
    allowed.length > 0 &&
      fix(`Change ${tag} to another element`, element, rename, {
        asks: question("Element", undefined, allowed),
      }),
    element.children.length > 0 &&
      fix(`Remove the tags of ${tag}, and keep its content`, element, (changes) => changes.unwrap(element)),
    fix(`Delete ${tag}`, element, (changes) => changes.replace(element, [])),
  ].filter((each) => !!each);
};

const missingAttribute: Finder = (element, { missing = [], allowed = [] }, { grammar }) =>
  [...new Set([...missing, ...allowed])].slice(0, MOST_LISTED).map((name) => {
    const required = grammar?.start.fill(element.xmlName)?.attributes.find((each) => each.name.name === name);
    const values = isId(name) ? [freshId(element, element.localName)] : (required?.values ?? []);
    return values.length === 1
      ? fix(`Add ${name}="${values[0]}"`, element, setting(element, name, values[0]), {
          isAutomatic: name === missing[0],
        })
      : fix(`Add the attribute ${name}`, element, setting(element, name), {
          asks: question(name, undefined, values),
        });
  });

const badValue: Finder = (element, { attribute, value = "", allowed = [] }) => {
  if (!attribute) return [];
  const near = nearTo(value, allowed);
  const listed = allowed.length > MOST_LISTED ? near : [...new Set([...near, ...allowed])];
  const isMeant = (each: string): boolean =>
    allowed.length === 1 || (each.toLowerCase() === value.trim().toLowerCase() && each === near[0]);
  return [
    ...listed.map((each) =>
      fix(`Change ${attribute} to "${each}"`, element, setting(element, attribute, each), {
        isAutomatic: isMeant(each),
      }),
    ),
    ...(listed.length > 0 && listed.length === allowed.length
      ? []
      : [
          fix(`Give ${attribute} another value`, element, setting(element, attribute), {
            asks: question(attribute, allowed[0] ?? value, allowed),
          }),
        ]),
    removing(element, attribute),
  ];
};

const badText: Finder = (element, { value = "", allowed = [] }) => {
  const retype = (changes: TreeChanges, text: string): void => {
    for (const child of element.children) if (child.nodeType === NODE_TYPE.text) changes.replace(child, []);
    changes.insert(element, "first-child", [text]);
  };
  return [
    fix("Give it another value", element, retype, {
      asks: question(element.name, nearTo(value, allowed)[0] ?? allowed[0] ?? value, allowed),
    }),
  ];
};

const removing = (element: XPathNode, attribute: string): Fix =>
  fix(`Remove the attribute ${attribute}`, element, (changes) => changes.removeAttribute(element, attribute));

const unexpectedAttribute: Finder = (element, { attribute, allowed = [] }) => {
  const written = element.attributes.find(({ name }) => name === attribute);
  if (!written) return [];
  const free = allowed.filter((name) => !element.tag!.attributes.some((each) => each.name === name));
  const renames = nearTo(written.name, free).map((name) =>
    fix(`Change ${attribute} to ${name}`, element, (changes) => {
      changes.removeAttribute(element, written.name);
      changes.setAttribute(element, nameIn(element, name, true), written.text);
    }),
  );
  return [...renames, removing(element, written.name)];
};

/** Links to the id go on leading to the first element that has it. */
const duplicateId: Finder = (element, { attribute, value }) => {
  const written = element.attributes.find(({ name, text }) =>
    attribute ? name === attribute : isId(name) || text === value,
  );
  if (!written) return [];
  const id = freshId(element, written.text.trim());
  return [
    fix(`Change this id to "${id}"`, element, setting(element, written.name, id), { isAutomatic: true }),
    removing(element, written.name),
  ];
};

const missingId: Finder = (element, { value = "" }) => {
  const written = element.attributes.find(({ text }) => text.split(" ").includes(value));
  return (written ? nearTo(value, [...idsIn(element.root)]) : []).map((id) => {
    const ids = written!.text.split(" ").map((each) => (each === value ? id : each));
    return fix(`Refer to "${id}"`, element, setting(element, written!.name, ids.join(" ")));
  });
};

/** A reference to a file that is not there, while the project has one of that name elsewhere. */
const movedFile: Finder = async (element, _subject, surroundings) => {
  const files = await surroundings.files();
  return element.tag!.attributes.flatMap(({ name, value }) => {
    const [, path, fragment] = /^([^#:]+\.\w+)(#.*)?$/.exec(value.trim()) ?? [];
    const target = path && resolveUrl(path, element.baseUrl);
    if (!target || files.includes(target)) return [];
    const namesakes = files.filter(
      (url) => url !== element.tree.url && fileNameOf(url).toLowerCase() === fileNameOf(target).toLowerCase(),
    );
    return namesakes.slice(0, MOST_LISTED).map((url) => {
      const moved = relativeUrl(url, element.baseUrl);
      return fix(`Refer to ${moved}`, element, setting(element, name, moved + (fragment ?? "")), {
        isAutomatic: namesakes.length === 1,
      });
    });
  });
};

const FINDERS: Readonly<Record<string, Finder>> = {
  "missing-element": missingElement,
  "unexpected-element": unexpectedElement,
  "missing-attribute": missingAttribute,
  "bad-attribute-value": badValue,
  "bad-text": badText,
  "unexpected-attribute": unexpectedAttribute,
  "duplicate-id": duplicateId,
  "missing-id": missingId,
};

const isId = (name: string): boolean => name === "id" || name === "xml:id";

function idsIn(node: XPathNode, into = new Set<string>()): Set<string> {
  for (const { name, value } of node.tag?.attributes ?? []) if (isId(name)) into.add(value.trim());
  for (const child of node.children) idsIn(child, into);
  return into;
}

function freshId(node: XPathNode, stem: string): string {
  const taken = idsIn(node.root);
  let id = stem;
  for (let number = 2; taken.has(id); number++) id = `${stem}-${number}`;
  return id;
}

/** Those that a slip of the hand could have made the word of, the nearest first. */
function nearTo(word: string, candidates: readonly string[]): string[] {
  const written = word.trim().toLowerCase().slice(0, 100);
  return candidates
    .map((candidate) => ({ candidate, distance: editDistance(written, candidate.toLowerCase()) }))
    .filter(({ distance }) => distance <= Math.min(2, written.length / 2))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
}

function editDistance(one: string, other: string): number {
  let row = [...Array(other.length + 1).keys()];
  for (let index = 0; index < one.length; index++) {
    const next = [index + 1];
    for (let at = 0; at < other.length; at++)
      next.push(Math.min(next[at]! + 1, row[at + 1]! + 1, row[at]! + Number(one[index] !== other[at])));
    row = next;
  }
  return row.at(-1)!;
}
