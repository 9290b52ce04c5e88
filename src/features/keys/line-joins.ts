/** What Backspace and Delete do between two lines of running text whose elements cannot simply be joined. */
import {
  blockOf,
  conditionsLeft,
  type Direction,
  type Edit,
  handDown,
  identityOf,
  isBlankElement,
  isListItem,
  isParagraph,
  itemAt,
  lineAround,
  LossException,
  nextLine,
  runHooks,
  spelled,
  type Way,
} from "../../edit/index.ts";
import { commonParent, type Cursor } from "../../model/index.ts";

/** For a caret at the edge of its block. */
export function* lineMergings(edit: Edit, direction: Direction): Generator<Way> {
  const item = direction < 0 ? itemAt(edit, edit.head) : undefined;
  if (item && item.parent!.childElements().next().value?.pos === item.pos && !isBlankElement(item))
    return yield* runHooks(edit.context, "leaveList", { edit, item, isBlank: false }, () => []);
  const other = nextLine(edit.root, edit.head, direction);
  if (other === undefined) return;
  const [end, start] = direction < 0 ? [other, edit.head] : [edit.head, other];
  const { depth } = commonParent(edit.root, end, start);
  const [upper, lower] = [end, start].map((pos) =>
    [...edit.at(pos).parent.ancestry()].filter((node) => node.depth > depth),
  ) as [Cursor[], Cursor[]];
  const path = (nodes: Cursor[]): string => nodes.map(({ tag }) => tag.name).join("/");
  const isRunningText = (node: Cursor): boolean =>
    isParagraph(node, edit.context.rules) || isListItem(node) || [...node.childElements()].some(isListItem);
  if (lower.length === 0 || path(upper) === path(lower) || ![...upper, ...lower].every(isRunningText)) return;
  // More than tags between the two is a picture, a comment or reused content, which text must not jump.
  if (start - end !== upper.length + lower.length) return;
  const line = lower[0]!;
  const isWholeBlock = lineAround(edit.root, start).to === line.contentEnd;
  if (isWholeBlock && !line.isEmpty && !blockOf(edit.at(end).parent).isEmpty) {
    const emptied = lower.findLast(
      (node) => node.node.nodeSize === line.node.nodeSize + 2 * (line.depth - node.depth),
    )!;
    yield () => {
      const target = edit.at(end).parent;
      const narrower = conditionsLeft(target, line);
      if (narrower.length > 0)
        throw new LossException(
          `The line above is limited to ${spelled(narrower)}, and so the two are not joined.`,
        );
      const ids = lower
        .filter(({ depth }) => depth >= emptied.depth)
        .flatMap((node) => identityOf(edit, node).ids);
      edit.remove(emptied.pos, emptied.end);
      const to = edit.insert(end, line.node.content);
      handDown(edit, { from: end, to }, { ids, inherited: conditionsLeft(line, target) });
      edit.select(end);
    };
  }
}
