/** Pastes markup of the document's own vocabulary, changing no more of it than the place demands. */
import type { Progressing, Work } from "../../base/index.ts";
import {
  blockOf,
  deleteSelection,
  type Edit,
  insertBlocks,
  isHeading,
  keepsLineBreaks,
  leaveParagraph,
  parsePasted,
  refuse,
  type Way,
  withUnusedIds,
} from "../../edit/index.ts";
import { type Cursor, isElement, standaloneXml, tagOf } from "../../model/index.ts";
import { demoted, withoutAsides } from "./demotion.ts";
import { fillLine, wantsLine } from "./first-line.ts";
import type { Losses } from "./losses.ts";
import { readCopied } from "./placing.ts";
import type { Copied } from "./source.ts";
import { pasteItemsAsSteps, placeAmongSteps } from "./steps.ts";
import { pasteInSlices } from "./verbatim.ts";

export function pasteOwn(edit: Edit, copied: Copied, losses: Losses): Work<void> {
  const start = edit.at(edit.selection.from);
  const vocabulary = edit.context.rules.paste?.(start.parent);
  const asItIs: Way = () => pasteInSlices(edit, copied);
  if (!vocabulary || !edit.guide) return asItIs();

  /** `change` gets the caret's parent, holding the content. */
  const changed = (change: (holder: Cursor) => string): Way =>
    losses.telling(() => {
      deleteSelection(edit);
      const { parent } = edit.caret;
      const outer = parent.closest(({ style }) => !style.preservesSpace) ?? parent;
      const xml = change(outer.holding(readCopied(edit, copied, outer)));
      if (!xml || xml === copied.xml) refuse("That cannot be pasted here.");
      return pasteInSlices(edit, {
        ...copied,
        xml,
        expandedXml: undefined,
        openStart: false,
        openEnd: false,
      });
    });
  const asBlocks = (holder: Cursor): string => {
    const isNumbered = /<[uo]l\b/.exec(copied.source!.description)?.[0] !== "<ul";
    const xml = demoted(edit, holder, vocabulary, losses, isNumbered);
    // Blocks that cannot follow a heading would end up in the next line's text.
    if (isHeading(blockOf(edit.caret.parent), edit.context.rules))
      edit.rehearse(() => insertBlocks(edit, parsePasted(edit, xml)));
    leaveParagraph(edit);
    return xml;
  };
  const asSteps = (): void => {
    deleteSelection(edit);
    const place = placeAmongSteps(edit, vocabulary) ?? refuse("The caret is not among steps.");
    pasteItemsAsSteps(edit, copied, place, vocabulary);
  };
  function* withItsTags(): Progressing<void> {
    const insertions = edit.watchInsertions();
    yield* pasteInSlices(edit, copied);
    const lacking = new Set(copied.source!.names!.split(" "));
    for (const { from, to } of insertions()) {
      for (const node of edit.at(from).parent.ancestry()) lacking.delete(node.tag.localName);
      edit.root.node.nodesBetween(from, to, (node, pos) => {
        if (isElement(node)) lacking.delete(tagOf(node).localName);
        return pos < from;
      });
    }
    if (lacking.size > 0) refuse(`A \`${[...lacking][0]}\` cannot go here.`);
  }

  if (!keepsLineBreaks(start) && placeAmongSteps(edit, vocabulary) && edit.succeeds(asSteps)) return;
  const hasLines = !!copied.source?.names && !!copied.text?.includes("\n") && !keepsLineBreaks(start);
  const startingInLine: Way = () => {
    const { parent } = edit.caret;
    const content = withUnusedIds(edit.root, edit.context, readCopied(edit, copied, parent), parent.scope);
    const xml = standaloneXml(fillLine(edit, content, copied), edit.context);
    if (!xml.trim()) return;
    edit.select(edit.caret.parent.end);
    return pasteOwn(edit, { ...copied, xml, expandedXml: undefined, openStart: false }, losses);
  };
  return edit.firstOfInSlices([
    ...(!keepsLineBreaks(start) && wantsLine(edit, vocabulary) ? [startingInLine] : []),
    ...(hasLines ? [withItsTags, changed(asBlocks)] : []),
    asItIs,
    changed((holder) => standaloneXml(withoutAsides(holder, vocabulary, losses), edit.context)),
  ]);
}
