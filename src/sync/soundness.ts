/** What every shared version keeps to, whoever has made it: its bytes say what its model does, and it is valid. */
import type { Fragment } from "prosemirror-model";
import { type Change, checkEncodable, type Editor, refuse, repeatedIds } from "../edit/index.ts";
import { readSource } from "../features/source/index.ts";
import { Cursor, kindOf, layoutOf, type Marker, markersOf, readContent, tagOf } from "../model/index.ts";
import { XmlError } from "../xml/index.ts";
import type { Excerpt } from "./excerpt.ts";

/** Refuses a problem with the grammar or the ids that was not there before. */
export function checkValid(editor: Editor, change: Change, mayAddIds = true): void {
  const { context } = editor;
  if (change.steps.length === 0) return;
  const [before, after] = [Cursor.root(change.before, context), Cursor.root(change.doc, context)];
  editor.replayOn(change.before).guide?.check(before, after);
  const repeated = mayAddIds ? repeatedIds(after, context) : [];
  const known = repeated.length > 0 ? repeatedIds(before, context) : [];
  const id = repeated.find((each) => !known.includes(each));
  if (id) refuse(`The id “${id}” is in use already.`);
}

/**
 * A model from a client can hold what no text would give: an instruction that reads as review markup, a wrong
 * namespace, a letter spelt as another. So it is written and read again, and must then say the same.
 */
export function checkReadsBack(editor: Editor, { parent, content, markers, source }: Excerpt): void {
  checkEncodable(source, "The text", editor.context.codec);
  let read: { content: Fragment; markers: readonly Marker[] };
  try {
    if (parent.parent) {
      const built = readContent(source, parent, false);
      read = { content: built.content, markers: built.markers.map(({ marker }) => marker) };
    } else {
      const doc = readSource({ editor }, source);
      read = { content: doc.content, markers: markersOf(doc).items };
    }
  } catch (error) {
    if (error instanceof XmlError) refuse(`That is not well-formed XML. ${error.message}`);
    throw error;
  }
  if (meaningOf(read.content) !== meaningOf(content) || kindsOf(read.markers) !== kindsOf(markers.items))
    refuse("That edit would not be saved as it is shown.");
}

const kindsOf = (markers: readonly Marker[]): string =>
  markers.flatMap(({ kind }) => (kind === "layout" ? [] : kind)).join();

/** Without whitespace and the edges of CDATA sections, which reading may place otherwise. */
function meaningOf(content: Fragment): string {
  let meaning = "";
  for (const node of content.content) {
    if (node.isText) meaning += node.text!.replace(/[ \t\r\n]+/g, "");
    else if (kindOf(node) === "cdata") meaning += meaningOf(node.content);
    else {
      const { name, namespace, attributes } = tagOf(node);
      // An element that is written as `<a/>` keeps its end tag for the day that it gets content.
      const endName = layoutOf(node).endTag.slice(2, -1).trim() || name;
      const names = [kindOf(node), name, endName, namespace, ...attributes.map((each) => each.namespace)];
      meaning += `\0${names.join(" ")}\0${meaningOf(node.content)}\0`;
    }
  }
  return meaning;
}
