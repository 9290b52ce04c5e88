import { createElement, StrictMode, useState } from "react";
import { createRoot } from "react-dom/client";
import type { EditorStorage } from "tagwright/element";
import "tagwright/element";
import { TagwrightEditor } from "tagwright/react";

const files: Record<string, string> = {
  "notes/a note.xml":
    '<?xml-stylesheet type="text/css" href="note.css"?>\n<note>\n\t<line>Milk</line>\n</note>\n',
  "notes/note.css": "line { display: block; color: rgb(0, 0, 200) }",
};

const storage: EditorStorage = {
  readFile: async (path) => ({ bytes: new TextEncoder().encode(files[path]) }),
  writeFile: async (path, bytes) => void (files[path] = new TextDecoder().decode(bytes)),
};
document.querySelector("tagwright-editor")!.storage = storage;

const TOPIC = `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="t"><title>Kites</title><body><p>Fly</p></body></topic>`;

function App() {
  const [value, setValue] = useState(TOPIC);
  const [readOnly, setReadOnly] = useState(false);
  return createElement(
    "section",
    null,
    createElement(TagwrightEditor, { value, onChange: setValue, readOnly, className: "controlled" }),
    createElement("output", null, value),
    createElement("button", { onClick: () => setReadOnly(true) }, "Lock"),
    createElement("button", { onClick: () => setValue("<a><b></a>") }, "Break"),
  );
}

createRoot(document.getElementById("app")!).render(createElement(StrictMode, null, createElement(App)));
Object.assign(window, { files });
