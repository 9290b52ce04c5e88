import { sameAtAnySize } from "../editor.js";

const xml = `<para xmlns="http://docbook.org/ns/docbook">${"A <emphasis>steady</emphasis> wind. ".repeat(8)}</para>`;

export default sameAtAnySize({
  title: "Paste a paragraph",
  measure: (editor) =>
    editor.timeScript(async (xml) => {
      const refusal = await tagwright.active.paste({ xml });
      if (refusal) throw new Error(refusal);
    }, xml),
});
