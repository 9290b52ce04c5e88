// ProseMirror as it comes: the basic schema, no plugins, and a paragraph for each line of a text file.
import { schema } from "prosemirror-schema-basic";
import { EditorState, TextSelection } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import "prosemirror-view/style/prosemirror.css";

const text = await (await fetch(new URLSearchParams(location.search).get("file"))).text();
const paragraphs = text.split("\n").map((line) => schema.nodes.paragraph.create(null, schema.text(line)));
const view = new EditorView(document.body, {
  state: EditorState.create({ doc: schema.nodes.doc.create(null, paragraphs) }),
  attributes: { spellcheck: "false" },
});
view.focus();

window.goToMiddle = () => {
  const { doc, tr } = view.state;
  view.dispatch(tr.setSelection(TextSelection.near(doc.resolve(doc.content.size >> 1))).scrollIntoView());
};
