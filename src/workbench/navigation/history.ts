/** Where the writer has been, across files: back, forward and the last edit. */
import { activeDocument, activeTab, useWorkbench } from "../store.ts";
import { Spot } from "./spot.ts";

/** A shorter move of the caret is reading or writing, and no leap to come back from. */
const LEAP = 600;
const MAX_SPOTS = 50;

const behind: Spot[] = [];
const ahead: Spot[] = [];
/** Makes the spot of the caret, or of the last edit, when one is needed. Most never are. */
let here: (() => Spot) | undefined;
let lastEdit: (() => Spot) | undefined;
let isTravelling = false;

function remember(spot: Spot | undefined): void {
  if (!spot || isTravelling) return;
  ahead.length = 0;
  if (behind.push(spot) > MAX_SPOTS) behind.shift();
}

async function unrecorded<Result>(go: () => Promise<Result>): Promise<Result> {
  isTravelling = true;
  try {
    return await go();
  } finally {
    isTravelling = false;
  }
}

/** Makes one step of the history of a journey, however short it is and however many moves it takes. */
export function leap<Result>(go: () => Promise<Result>): Promise<Result> {
  remember(Spot.atCaret());
  return unrecorded(go);
}

async function travel(from: Spot[], to: Spot[]): Promise<boolean> {
  const current = Spot.atCaret();
  const isHere = (spot: Spot): boolean => spot.isInFront && spot.offset === current?.offset;
  while (from.length > 0 && isHere(from.at(-1)!)) from.pop();
  const spot = from.pop();
  if (!spot) return false;
  if (current) to.push(current);
  await unrecorded(() => spot.visit());
  return true;
}

export const goBack = async (): Promise<string | undefined> =>
  (await travel(behind, ahead)) ? undefined : "There is no earlier place to go back to.";

export const goForward = async (): Promise<string | undefined> =>
  (await travel(ahead, behind)) ? undefined : "There is no later place to go forward to.";

export async function goToLastEdit(): Promise<string | void> {
  const spot = lastEdit?.();
  return spot ? leap(() => spot.visit()) : "Nothing has been edited yet.";
}

const constant = (spot: Spot) => (): Spot => spot;

function watchFrontDocument(): (() => void) | undefined {
  const { doc } = activeDocument() ?? {};
  here = undefined;
  // Until it is made, the spot holds on to its whole document.
  lastEdit = lastEdit && constant(lastEdit());
  if (!doc) return undefined;
  const { file } = activeTab()!;
  const at = (offset: number) => (): Spot =>
    new Spot(file, doc, Math.min(offset, doc.editor.doc.nodeSize - 1));
  let last = doc.selection;
  here = at(last.head);
  return doc.editor.subscribe(({ docChanged }) => {
    const { anchor, head } = doc.selection;
    const isExtending = anchor === last.anchor && anchor !== head;
    if (docChanged) lastEdit = at(head);
    else if (!isExtending && Math.abs(head - last.head) > LEAP) remember(here!());
    last = doc.selection;
    here = at(head);
  });
}

export function recordHistory(): void {
  let stop: (() => void) | undefined;
  useWorkbench.subscribe((state, previous) => {
    if (activeDocument(state) === activeDocument(previous)) return;
    if (activeTab(state)?.file !== activeTab(previous)?.file) remember(here?.());
    stop?.();
    stop = watchFrontDocument();
  });
}
