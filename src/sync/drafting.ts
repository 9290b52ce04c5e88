/** Works out what a submission or a merge comes to on the latest version. */
import type { Node } from "prosemirror-model";
import { decideConflict, findConflicts, mergeVersions } from "../diff/index.ts";
import {
  Chain,
  Change,
  type EditData,
  InvalidEditException,
  refuse,
  type TagwrightDocument,
} from "../edit/index.ts";
import { readSource, setupOf } from "../features/source/index.ts";
import { dialectOf, newErrors, presentationOf } from "../framework/index.ts";
import { Cursor, differencesBetween, kindOf, rootElement } from "../model/index.ts";
import { randomSeed } from "../review/index.ts";
import { XmlError } from "../xml/index.ts";
import { originalOf } from "./authorship.ts";
import { mapSelected } from "./carets.ts";
import { isPlain, judge, noteWithdrawn, type Sender, stampFor } from "./judge.ts";
import type { Commit, SentEdit, Submission } from "./protocol.ts";
import type { OpenText, Timeline } from "./timeline.ts";
import { changeBetween, changesSetup, replacement, replayAll, stateOf, textOf } from "./versions.ts";

export type Draft = Pick<Commit, "edits" | "state" | "refused" | "selected"> & {
  /** The document that a `state` has been opened as. */
  readonly opened?: TagwrightDocument;
  readonly conflicts?: number;
};

const MISFIT = "Someone else has changed this part in the meantime.";

/** Data of the wrong shape fails in any way at all. */
function reasonOf(error: unknown): string {
  if (error instanceof XmlError) return `That is not well-formed XML. ${error.message}`;
  return error instanceof InvalidEditException ? error.message : "The edit's data is damaged.";
}

/** Undefined if the submission's version is not at hand. */
export function draftEdits(
  timeline: Timeline,
  { version, edits: sent, selected }: Extract<Submission, { type: "submit" }>,
  sender: Sender,
  time: number,
): Draft | undefined {
  const since = timeline.since(version);
  if (!since) return undefined;
  const { head, withdrawn } = timeline;
  const { editor } = head.opened;
  const chain = new Chain(editor, head.doc, since.mapping);
  const edits: EditData[] = [];
  const refused: { index: number; reason: string }[] = [];
  /** The writer's copy. Once an edit cannot be made on it, nothing is known of the places in the later ones. */
  let base: Node | undefined = since.doc;

  function asMade({ growth, primitives, stamp, seed = randomSeed(), version }: SentEdit): Change {
    const before = base ?? refuse("It builds on an edit that could not be made.");
    const isTracked = stamp !== undefined || sender.person.role === "reviewer";
    base = undefined;
    const data = { version, primitives, seed, stamp: isTracked ? stampFor(sender.person, time) : undefined };
    const made = editor.replay(data, before);
    if (made.doc.nodeSize - before.nodeSize !== growth)
      refuse(
        "Your styles show this part's whitespace otherwise than the shared document's. Use its default style.",
      );
    base = made.doc;
    return made;
  }
  function vet(change: Change): Change {
    if (changesSetup(editor, change)) refuse("The kind of a document is changed in its source.");
    const judged = judge(editor, change, { ...sender, time, withdrawn });
    const data = verbatim(judged);
    // What cannot be read back must never reach the log.
    if (!isPlain(change)) editor.replay(data, judged.before);
    noteWithdrawn(editor, judged, withdrawn);
    if (judged.docChanged) edits.push(data);
    return judged;
  }
  for (const [index, edit] of sent.entries()) {
    try {
      chain.carry(asMade(edit ?? refuse(MISFIT)), vet);
    } catch (error) {
      refused.push({ index, reason: reasonOf(error) });
    }
  }
  return {
    edits,
    ...(refused.length > 0 && { refused }),
    ...(selected && base && { selected: mapSelected(selected, chain.mapping) }),
  };
}

const verbatim = ({ before, doc, steps }: Change): EditData => new Change(before, doc, steps).toJSON();

export interface Merge {
  /** What `text` was made from. Without it, the text replaces the document. */
  readonly base?: string;
  readonly text: string;
}

/** What the conflicts of a merge call the two sides. */
const NAMES = { ours: "the team's version", theirs: "the version on disk" };

/**
 * Without a `sender` the text is trusted, and conflicts stand in the document to be decided. With one, the
 * document keeps its own side of them. Throws if the text is ill-formed or refused.
 */
export async function draftMerge(
  timeline: Timeline,
  { base, text: theirs }: Merge,
  { sender, time, open }: { readonly sender?: Sender; readonly time: number; readonly open: OpenText },
): Promise<Draft> {
  const { head, withdrawn } = timeline;
  const ours = textOf(head.opened.editor, head.doc);
  const sources = { url: head.opened.url, load: presentationOf(head.opened).load };
  const merged = await mergeVersions(
    { base: withoutBom(base ?? ours), ours, theirs: withoutBom(theirs) },
    { ...(await dialectOf(ours, sources)), names: NAMES, now: new Date(time) },
  );
  const known = new Set(findConflicts(ours).map(({ id }) => id));
  const lost =
    sender && merged.conflicts > 0 ? findConflicts(merged.text).filter(({ id }) => !known.has(id)) : [];
  const text = lost.reduce((each, { id }) => decideConflict(each, id, "ours"), merged.text);
  const outcome = { edits: [], conflicts: merged.conflicts };
  if (text === ours) return outcome;

  const opened = setupOf(text) === setupOf(ours) ? undefined : await open(text);
  const { editor } = opened ?? head.opened;
  let change = opened
    ? replacement(editor, head.doc, opened.version)
    : changeBetween(editor, head.doc, readSource({ editor }, text));
  if (sender) {
    const [error] = opened ? await newErrors(ours, text, sources) : [];
    if (error) refuse(error.message);
    change = judge(editor, change, { ...sender, time, withdrawn });
  }
  // Nothing can be mapped over a change of everything, so clients are better served by the whole.
  const isWhole = change.mapping.mapResult(rootElement(Cursor.root(head.doc, editor.context)).pos).deleted;
  if (opened || isWhole) return { ...outcome, state: stateOf(editor, change.doc), opened };
  noteWithdrawn(editor, change, withdrawn);
  return { ...outcome, edits: [verbatim(change)] };
}

/** A client's merge is taken whole or not at all, and what it has tracked stays tracked. */
export async function draftSentMerge(
  ...[timeline, merge, options]: Parameters<typeof draftMerge>
): Promise<Draft> {
  const { doc, opened } = timeline.head;
  const { editor } = opened;
  try {
    const draft = await draftMerge(timeline, merge, options);
    if (draft.conflicts) refuse(MISFIT);
    const haveOneOriginal = (...docs: Node[]): boolean =>
      new Set(docs.map((each) => originalOf(editor, each))).size === 1;
    const merged = draft.state ? undefined : replayAll(editor, doc, draft.edits).at(-1)?.doc;
    const sent = (): Node[] => [merge.base!, merge.text].map((text) => readSource({ editor }, text));
    if (merged && !haveOneOriginal(doc, merged) && haveOneOriginal(...sent())) refuse(MISFIT);
    return draft;
  } catch (error) {
    return { edits: [], refused: [{ reason: reasonOf(error) }] };
  }
}

/** A snapshot holds what its entities said when it was taken. This reads them again, and changes no byte of the file. */
export function draftEntities({ head: { doc, opened } }: Timeline): Draft | undefined {
  const { editor } = opened;
  const text = textOf(editor, doc);
  if (!/&(?!(?:lt|gt|amp|quot|apos);)\w/.test(text)) return undefined;
  const [old, current] = [doc, readSource({ editor }, text)].map(referencesIn) as [Reference[], Reference[]];
  if (old.length !== current.length) return undefined;
  const edit = editor.replayOn(doc);
  for (const [index, { pos, node }] of [...old.entries()].reverse()) {
    const { content } = current[index]!.node;
    if (differencesBetween(node.content, content, 0).length > 0)
      edit.apply({ op: "splice", from: pos + 1, to: pos + node.nodeSize - 1, content });
  }
  return edit.steps.length > 0 ? { edits: [verbatim(edit.finish(false))] } : undefined;
}

interface Reference {
  readonly pos: number;
  readonly node: Node;
}

function referencesIn(doc: Node): Reference[] {
  const found: Reference[] = [];
  doc.descendants((node, pos) => kindOf(node) !== "reference" || !found.push({ pos, node }));
  return found;
}

const withoutBom = (text: string): string => text.replace(/^\uFEFF/, "");
