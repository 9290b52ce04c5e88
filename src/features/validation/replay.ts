import type { Node } from "prosemirror-model";
import type { Sliced } from "../../edit/index.ts";
import { kindOf, layoutOf, referenceProblem, spellingOf, tagOf } from "../../model/index.ts";
import { extendScope, isBlank, type NamespaceScope, type StartTag, type XmlSink } from "../../xml/index.ts";

/**
 * Sends a node's content to a sink as the reader would send its text, layout whitespace included,
 * but with positions in the model for offsets. `start` is the position of the content.
 * `inPlaceOf` may give the work of sending something else for an element.
 */
export function* replay(
  parent: Node,
  start: number,
  scope: NamespaceScope,
  sink: XmlSink,
  inPlaceOf?: (tag: StartTag, pos: number) => Sliced<void> | undefined,
): Sliced<void> {
  const layout = (whitespace: string, at: number): void => {
    if (whitespace) sink.text(whitespace, at);
  };
  let pos = start;
  for (const node of parent.children) {
    if (node.isText) {
      replayText(node, pos, sink);
      pos += node.nodeSize;
      continue;
    }
    const { before, afterStart, beforeEnd, after } = layoutOf(node);
    const tag = tagOf(node);
    layout(before, pos);
    switch (kindOf(node)) {
      case "element": {
        const replacement = inPlaceOf?.(tag, pos);
        if (replacement) {
          yield* replacement;
          break;
        }
        const inner = extendScope(scope, tag);
        sink.startElement(tag, inner, pos);
        layout(afterStart, pos);
        yield* replay(node, pos + 1, inner, sink, inPlaceOf);
        layout(beforeEnd, pos);
        sink.endElement("", pos);
        break;
      }
      case "reference":
        sink.startEntity(tag.name, referenceProblem(node), pos);
        yield* replay(node, pos + 1, scope, sink, inPlaceOf);
        sink.endEntity();
        break;
      case "comment":
        sink.comment(node.textContent, pos);
        break;
      case "instruction":
        sink.instruction(tag.name, afterStart, node.textContent, pos);
        break;
      default:
        sink.cdata(node.textContent, pos);
    }
    layout(after, pos);
    pos += node.nodeSize;
    yield;
  }
}

function replayText(node: Node, pos: number, sink: XmlSink): void {
  const raw = spellingOf(node);
  if (raw === undefined) sink.text(node.text!, pos);
  else if (isBlank(raw)) sink.text(raw.repeat(node.nodeSize), pos);
  else for (const character of node.text!) sink.character(character, raw, pos);
}
