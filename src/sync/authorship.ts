/**
 * Who may do what to review markup. An intended edit needs none of this, since the authority's own recorder writes
 * its markup. A verbatim one brings markup along, so it is judged by its effect, whatever it was meant as:
 *
 * - A mark that the document has never had is the sender's, made now.
 * - Nobody's insertion or comment comes to say what they did not write.
 * - A reviewer leaves the original text as it is, and all the marks of others.
 */
import type { Node } from "prosemirror-model";
import { atOnce } from "../base/index.ts";
import { type Change, type Editor, refuse } from "../edit/index.ts";
import { rejectEverything } from "../features/review/index.ts";
import { markedText, Markers, markersOf, withAttrs } from "../model/index.ts";
import { entriesOf, type Entry, isAnnotation, type Stamp, withEntryPairs } from "../review/index.ts";
import { type Claim, type Claims, lacking, stampOf, type Withdrawn } from "./claims.ts";
import { textOf } from "./versions.ts";

export interface ChangedClaims {
  readonly before: Claims;
  readonly after: Claims;
}

const stampOfEntry = ({ kind, pairs }: Entry): string => stampOf(kind, pairs);
const authorOf = ({ pairs }: Entry): string => pairs.get("author") ?? "";

/** Puts a stamp on the marks that are new. */
export function restamped({ context }: Editor, change: Change, stamp: Stamp, withdrawn: Withdrawn): Change {
  let markers = markersOf(change.doc);
  if (markers.items === markersOf(change.before).items) return change;
  const known = new Set(entriesOf(markersOf(change.before)).map(stampOfEntry));
  for (const entry of entriesOf(markers)) {
    const name = stampOfEntry(entry);
    const isKnown = known.has(name) || withdrawn.get(name);
    if (!isKnown && (entry.kind !== "highlight" || entry.pairs.has("author")))
      markers = withEntryPairs(markers, entry, { ...stamp }, context.codec);
  }
  return change.withMarkers(markers);
}

export function checkAttribution(
  { before, after }: ChangedClaims,
  author: string,
  withdrawn: Withdrawn,
): void {
  for (const [stamp, claim] of after) {
    if (claim.author === author) continue;
    const [old, lost] = [before.get(stamp), withdrawn.get(stamp)];
    const letters = (old?.pieces.join("") ?? "") + (lost?.letters ?? "");
    const isSaid = (remark: string): boolean =>
      !!(old?.remarks.includes(remark) || lost?.remarks.includes(remark));
    const addsWords = claim.kind === "insert" && lacking(claim.pieces.join(""), letters).length > 0;
    if (!(old ?? lost) || addsWords || !claim.remarks.every(isSaid))
      refuse(`That would put something under the name of ${nameOf(claim)} that they did not write.`);
  }
}

const nameOf = ({ author }: Pick<Claim, "author">): string => author || "someone else";

/** Changes that share a group are decided together, so nobody may tie a change of theirs to another's. */
export function checkGroups({ before, doc }: Change, author: string): void {
  if (markersOf(before).items === markersOf(doc).items) return;
  function shared(version: Node): string[] {
    const grouped = entriesOf(markersOf(version)).filter(({ group }) => group);
    const foreign = new Set(grouped.filter((entry) => authorOf(entry) !== author).map(({ group }) => group));
    return grouped.flatMap((entry) =>
      authorOf(entry) === author && foreign.has(entry.group) ? entry.group! : [],
    );
  }
  const found = shared(doc);
  if (found.length > 0 && lacking(new Set(found), shared(before)).length > 0)
    refuse("That would make your change a part of someone else's.");
}

export function checkSuggestion(editor: Editor, change: Change, claims: ChangedClaims, author: string): void {
  for (const [stamp, old] of claims.before) {
    const now = claims.after.get(stamp);
    if (old.author !== author && !(now && isKept(old, now))) refuseAltering(old.author);
  }
  checkCommentsStay(change, author);
  const [old, current] = [change.before, change.doc].map((doc) => withoutAnnotations(markersOf(doc)));
  const onlyComments = change.steps.length === 0 && old!.updatedTo(current!) === old;
  if (!onlyComments && originalOf(editor, change.before) !== originalOf(editor, change.doc))
    refuse("A reviewer's edits stay tracked. Only an editor can accept a change, or edit without tracking.");
}

const refuseAltering = (author: string): never =>
  refuse(
    `A reviewer cannot decide, change or remove what ${nameOf({ author })} has written. Reply to it instead.`,
  );

/** Its pieces may have been cut, mended or moved. */
function isKept(old: Claim, now: Claim): boolean {
  const [was, is] = [old.pieces.join(""), now.pieces.join("")];
  const holds = (text: string, { pieces }: Claim): boolean => pieces.every((piece) => text.includes(piece));
  const isWhole =
    was.length === is.length && lacking(was, is).length === 0 && (holds(was, now) || holds(is, old));
  const keeps = (part: "remarks" | "facts"): boolean => old[part].every((each) => now[part].includes(each));
  return isWhole && keeps("remarks") && keeps("facts");
}

/** A comment stays where the edit carries it, or goes along with its text. */
function checkCommentsStay({ before, doc, mapping }: Change, author: string): void {
  function commentsOf(version: Node): { name: string; entry: Entry; ends: number[] }[] {
    const markers = markersOf(version);
    return entriesOf(markers)
      .filter((entry) => entry.kind === "comment" && authorOf(entry) !== author)
      .map((entry) => ({
        name: stampOfEntry(entry) + entry.pairs.get("comment"),
        entry,
        ends: [entry.first, entry.last].map((index) => markers.positions[index]!),
      }));
  }
  const now = commentsOf(doc);
  for (const { name, entry, ends } of commentsOf(before)) {
    const isCarried = (pos: number, side: number): boolean =>
      mapping.map(ends[side]!, -1) <= pos && pos <= mapping.map(ends[side]!, 1);
    const stays = (each: (typeof now)[number]): boolean =>
      each.name === name &&
      (each.ends.every(isCarried) ||
        (mapping.maps.length > 0 &&
          markedText(doc.content, ...each.ends) === markedText(before.content, ...ends)));
    if (!now.some(stays)) refuseAltering(authorOf(entry));
  }
}

const withoutAnnotations = (markers: Markers): Markers =>
  Markers.of(markers.slice(0, markers.length).filter(({ marker }) => !isAnnotation(marker)));

/** The text with every change rejected, and with no comments. */
export function originalOf(editor: Editor, doc: Node): string {
  const trial = editor.replayOn(doc).fork(markersOf(doc));
  atOnce(rejectEverything(trial));
  return textOf(editor, withAttrs(trial.root.node, { markers: withoutAnnotations(trial.recorder.markers) }));
}
