/** What content completion offers, with no page attached. */
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, holdsRawText, type Place, placeAt, toOffset } from "../../model/index.ts";
import { isQName } from "../../xml/index.ts";
import type { ElementChoice } from "../structure/index.ts";
import { nearby } from "./nearby.ts";
import { byName, ranked } from "./ranking.ts";
import { currentElements, maySurround, takesAnyName } from "./selection.ts";

export type CompletionKind =
  "line" | "split" | "value" | "insert" | "surround" | "further" | "markup" | "rename" | "template";

export interface Completion {
  readonly kind: CompletionKind;
  /** What is shown, and what the filter matches. */
  readonly name: string;
  readonly description?: string | undefined;
  /** Where it goes, if not at the caret. */
  readonly where?: string;
  /** Given where only a trial of the edit can tell, which is slow. */
  readonly isPossible?: () => boolean;
  apply(): Outcome | Promise<Outcome>;
}

/** The entries for a filter, best first. Holds for the document and selection as they were when it was made. */
export type CompletionSource = (filter: string) => Completion[];

export const isPossible = (completion: Completion): boolean => completion.isPossible?.() ?? true;

/** Code templates follow the elements, unless the filter names one exactly. */
export function withTemplates(source: CompletionSource, templates: readonly Completion[]): CompletionSource {
  return (filter) => {
    const matches = ranked(templates, filter);
    const exact = matches.filter(({ name }) => name === filter.trim());
    return [...exact, ...source(filter), ...matches.filter((each) => !exact.includes(each))];
  };
}

export function completionsAtCaret(doc: TagwrightDocument): CompletionSource {
  const { editor, structure } = doc;
  if (editor.anchor !== editor.head)
    return choosing(
      doc,
      "surround",
      structure.surroundCandidates(),
      (name) => maySurround(doc, name),
      (name) => doc.pacing("Surround", () => structure.surround(name)),
    );

  const caret = placeAt(editor.root, editor.head);
  const insert = (name: string): Outcome => structure.insert(name);
  const elements = entries("insert", structure.insertable(), insert);
  const here = [
    ...newLine(doc, caret),
    ...splits(doc),
    ...values(doc, caret),
    ...elements,
    ...markup(doc, caret),
  ];
  const names = new Set(elements.map(({ name }) => name));
  const later = furtherOut(doc, caret, names);
  const further = [...later, ...nearby(doc, caret, [...names, ...later.map(({ name }) => name)])];
  return (filter) => {
    if (!filter.trim()) return withoutRepeats([...here, ...further]);
    const matches = ranked([...here, ...further], filter);
    return withTypedName(doc, "insert", withoutRepeats(matches), filter, insert);
  };
}

export function renamings(doc: TagwrightDocument): CompletionSource {
  const element = doc.nodeFor(currentElements(doc)[0]!);
  const { structure } = doc;
  return choosing(
    doc,
    "rename",
    structure.renameCandidates(element),
    (name) => structure.canRename(element, name),
    (name) => structure.rename(element, name),
  );
}

type Apply = (name: string) => Outcome | Promise<Outcome>;

function entries(kind: CompletionKind, choices: readonly ElementChoice[], apply: Apply): Completion[] {
  return choices.toSorted(byName).map((choice) => ({ ...choice, kind, apply: () => apply(choice.name) }));
}

function choosing(
  doc: TagwrightDocument,
  kind: CompletionKind,
  choices: readonly ElementChoice[],
  accepts: (name: string) => boolean,
  apply: Apply,
): CompletionSource {
  const all = entries(kind, choices, apply).map((entry) => {
    let verdict: boolean | undefined;
    return { ...entry, isPossible: () => (verdict ??= accepts(entry.name)) };
  });
  return (filter) => withTypedName(doc, kind, ranked(all, filter), filter, apply);
}

/** Where no grammar holds the writer back, the filter itself is a name, and comes first as any exact match does. */
function withTypedName(
  doc: TagwrightDocument,
  kind: CompletionKind,
  matches: Completion[],
  filter: string,
  apply: Apply,
): Completion[] {
  const name = filter.trim();
  if (
    !takesAnyName(doc) ||
    !isQName(name) ||
    matches.some((each) => each.kind === kind && each.name === name)
  )
    return matches;
  return [
    { kind, name, description: "An element with the name that you typed", apply: () => apply(name) },
    ...matches,
  ];
}

/** Only the best match is offered at each of its places. The others are offered at their nearest. */
function withoutRepeats(matches: readonly Completion[]): Completion[] {
  const best = matches[0]?.name;
  const seen = new Set<string>();
  return [
    ...matches.filter(({ name }) => name === best),
    ...matches.filter(({ name }) => name !== best && !seen.has(name) && seen.add(name)),
  ];
}

function newLine(doc: TagwrightDocument, { parent }: Place): Completion[] {
  if (!parent.style.preservesSpace && !holdsRawText(parent.node)) return [];
  return [
    { kind: "line", name: "New line", description: "Break the line here", apply: () => doc.type("\n") },
  ];
}

/** How many of the blocks around the caret to offer for splitting: enough for a paragraph, its item and the list. */
const SPLIT_ENTRIES = 3;

function splits({ structure }: TagwrightDocument): Completion[] {
  return structure
    .splittable()
    .slice(0, SPLIT_ENTRIES)
    .map((element) => ({
      kind: "split",
      name: `Split ${element.getName()}`,
      description: "Make two of it, divided at the caret",
      apply: () => structure.split(element),
    }));
}

function values(doc: TagwrightDocument, caret: Place): Completion[] {
  const { contentStart, contentEnd } = caret.parent;
  return doc.editor.proposals.textValues(caret).map((value) => ({
    kind: "value",
    name: value,
    apply: () =>
      doc.edit((edit) => {
        edit.remove(contentStart, contentEnd);
        edit.select(edit.insertText(contentStart, value));
      }),
  }));
}

function markup(doc: TagwrightDocument, caret: Place): Completion[] {
  if (holdsRawText(caret.parent.node) || caret.parent.closest(({ kind }) => kind === "reference")) return [];
  const entry = (name: string, description: string, xml: string): Completion => ({
    kind: "markup",
    name,
    description,
    apply: () =>
      doc.edit((edit) => {
        edit.insert(caret.pos, edit.parse(xml, caret.parent));
        edit.select(edit.nodeAt(caret.pos).contentStart);
      }),
  });
  const comment = entry("XML comment", "A remark in the file that is never published", "<!---->");
  const cdata = entry("CDATA section", "Text that is saved without escaping", "<![CDATA[]]>");
  return caret.parent.parent && doc.editor.proposals.allowsText(caret) ? [comment, cdata] : [comment];
}

/**
 * The elements that can follow each block around the caret, nearest first. One that can follow none of
 * them may still end one of them, as a section must come after its chapter's paragraphs.
 */
function furtherOut(doc: TagwrightDocument, caret: Place, allowedHere: ReadonlySet<string>): Completion[] {
  const { structure } = doc;
  const blocks = [...caret.parent.ancestry()].filter((node) => node.kind === "element" && node.isBlock);
  const at = (pos: number, where: string): Completion[] => {
    const offset = toOffset(pos);
    const apply: Apply = (name) => structure.moveOnTo(name, offset);
    return entries("further", structure.insertable(offset), apply).map((entry) => ({ ...entry, where }));
  };
  // What fits in an empty block is not offered after it as well.
  const after = (block: Cursor): Completion[] =>
    at(block.end, `after this ${block.tag.name}`).filter(
      ({ name }) => !block.isEmpty || !allowedHere.has(name),
    );

  const found: Completion[] = [];
  const seen = new Set(allowedHere);
  for (const block of blocks) {
    const atEnd = at(block.contentEnd, `at the end of this ${block.tag.name}`).filter(
      ({ name }) => !seen.has(name),
    );
    for (const entry of [...atEnd, ...after(block)]) {
      found.push(entry);
      seen.add(entry.name);
    }
  }
  return found;
}
