import {
  type Edit,
  isPlaceholder,
  nearestLine,
  parsePasted,
  refuse,
  withUnusedIds,
} from "../../edit/index.ts";
import { paste } from "../paste/index.ts";
import { textRuns } from "./selected.ts";

/** Marks, in an argument, where the caret goes. XML forbids the character, so no document can supply it. */
export const CARET = "\uffff";

/** Stands for the caret while the template finds its place. XML allows it, and Unicode sets it aside for such use. */
const MARK = "\ufdd0";

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|(<[^>]*>)/g;

/** An empty paragraph gives way to blocks, even one that could hold them. */
function place(edit: Edit, xml: string): void {
  const { parent } = edit.caret;
  const givesWay = isPlaceholder(parent, edit.context.rules);
  const replaceParent = (): void => {
    edit.remove(parent.pos, parent.end);
    const outer = edit.at(parent.pos).parent;
    const content = withUnusedIds(edit.root, edit.context, parsePasted(edit, xml, outer), outer.scope);
    const end = edit.insert(parent.pos, content);
    if (!edit.at(parent.pos).after?.style.isBlock) refuse("Only a block takes the place of a paragraph.");
    edit.select(nearestLine(edit.root, end, -1));
  };
  edit.firstOf([...(givesWay ? [replaceParent] : []), () => paste(edit, { xml })]);
}

/** Replaces the selection by XML, which finds its place as a paste does. `CARET` in it places the caret. */
export function insertTemplate(edit: Edit, xml: string): void {
  const outsideTags = xml.replace(MARKUP, (markup, tag?: string) => tag?.replaceAll(CARET, "") ?? markup);
  const [first, ...rest] = outsideTags.split(CARET);
  const withCaret = (): void => {
    const old = edit.root.node.content;
    place(edit, first + MARK + rest.join(""));
    const { content } = edit.root.node;
    const from = old.findDiffStart(content)!;
    const to = Math.max(old.findDiffEnd(content)!.b, from + content.size - old.size);
    const run = textRuns(edit, { from, to }, true).find(({ text }) => text.includes(MARK));
    if (!run) refuse("The caret has no place in this template.");
    const pos = run.from + run.text.indexOf(MARK);
    edit.remove(pos, pos + 1);
    edit.select(pos);
  };
  const plainly = (): void => place(edit, first + rest.join(""));
  edit.firstOf(rest.length > 0 ? [withCaret, plainly] : [plainly]);
}
