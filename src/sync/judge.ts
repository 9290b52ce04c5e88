/** Decides whether an edit from a client may be made, by what it does. Cheap edits get cheap checks. */
import type { Node } from "prosemirror-model";
import { type Change, type Editor, refuse } from "../edit/index.ts";
import { markersOf } from "../model/index.ts";
import { formatTimestamp, type Stamp } from "../review/index.ts";
import {
  type ChangedClaims,
  checkAttribution,
  checkGroups,
  checkSuggestion,
  restamped,
} from "./authorship.ts";
import { claimsIn, type Withdrawn } from "./claims.ts";
import { type Excerpts, excerptsOf } from "./excerpt.ts";
import type { Person } from "./protocol.ts";
import { checkReadsBack, checkValid } from "./soundness.ts";

/** A host's own say on an edit. It gives the reason to refuse it. */
export type Vet = (before: Node, after: Node) => string | undefined;

export interface Sender {
  readonly person: Person;
  readonly vet?: Vet;
}

export const CANNOT_WRITE = "You may read this document, but not change it.";

export const stampFor = ({ name }: Pick<Person, "name">, time: number): Stamp => ({
  author: name,
  timestamp: formatTimestamp(new Date(time)),
});

/** These bring nothing but letters, so the kernel's own checks leave the text well-formed. */
const PLAIN_OPS = new Set(["text", "remove", "split", "join"]);

export const isPlain = (change: Change): boolean =>
  !change.isVerbatim && change.intent.primitives.every(({ op }) => PLAIN_OPS.has(op));

export function claimsOf({ context: { codec } }: Editor, { before, after }: Excerpts): ChangedClaims {
  return { before: claimsIn(before.source, codec), after: claimsIn(after.source, codec) };
}

/** Gives the change as it is to be made, or refuses. */
export function judge(
  editor: Editor,
  sent: Change,
  { person, vet, time, withdrawn }: Sender & { readonly time: number; readonly withdrawn: Withdrawn },
): Change {
  const change = sent.isVerbatim ? restamped(editor, sent, stampFor(person, time), withdrawn) : sent;
  if (!change.docChanged) return change;
  if (!isPlain(change)) {
    const excerpts = excerptsOf(editor, change);
    checkReadsBack(editor, excerpts.after);
    if (change.isVerbatim) {
      const claims = claimsOf(editor, excerpts);
      if (person.role === "reviewer") checkSuggestion(editor, change, claims, person.name);
      checkAttribution(claims, person.name, withdrawn);
    }
  }
  checkGroups(change, person.name);
  checkValid(editor, change, !isPlain(change));
  const reason = vet?.(change.before, change.doc);
  return reason ? refuse(reason) : change;
}

/** What a client can tell for itself, so that the writer hears of it at once. */
export function foresee(editor: Editor, change: Change, person: Person): void {
  if (person.role === "reviewer" && change.isVerbatim)
    checkSuggestion(editor, change, claimsOf(editor, excerptsOf(editor, change)), person.name);
  if (!isPlain(change) || !editor.isSchemaAware) checkValid(editor, change, !isPlain(change));
}

/** Notes what a change takes out of the review markup. */
export function noteWithdrawn(editor: Editor, change: Change, withdrawn: Withdrawn): void {
  const [old, current] = [markersOf(change.before), markersOf(change.doc)];
  if (old.length === 0 || !change.docChanged) return;
  const { from, to } = change.extent;
  if (from === to && change.steps.length > 0 && old.items === current.items) return;
  const { before, after } = claimsOf(editor, excerptsOf(editor, change));
  withdrawn.note(before, after);
}
