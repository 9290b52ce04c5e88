import { Document } from "../documents.js";
import { editing, TYPING } from "../editor.js";

const CONTROLS = 2000;

const STYLESHEET = `
  para[role]:before { content: oxy_label(text, oxy_xpath("count(preceding-sibling::*) + 1"), width, 3em) }
  para[role]:after { content: oxy_combobox(edit, "@role", values, "draft,final", editable, false) }`;

/** Marks the paragraphs around the middle, where the typing is, so that every one in sight has a control. */
function marked(text, stylesheet) {
  const first = Math.floor((text.match(/<para>/g).length - CONTROLS) / 2);
  if (first < 0) throw new Error(`The book is too short for ${CONTROLS} controls.`);
  let seen = 0;
  return text
    .replace(/<para>/g, (tag) => (++seen > first && seen <= first + CONTROLS ? '<para role="draft">' : tag))
    .replace(/<(?=\w)/, `<?xml-stylesheet type="text/css" href="${stylesheet}"?>\n<`);
}

function styled(book, name, css, hasControls) {
  const stylesheet = new Document(`${name}.css`, name, () => css);
  const prepare = async ({ page }) => {
    if (hasControls !== (await page.locator(".tw-control").count()) > 0)
      throw new Error("The controls are not as meant.");
  };
  const document = book.variant(name, (text) => marked(text, stylesheet.name));
  return editing(Object.assign(document, { companions: [stylesheet] }), { ...TYPING, prepare });
}

export default {
  title: "Key to frame with 2,000 form controls and `oxy_xpath` labels",
  percent: 95,
  shapes: ["nested"],
  contenders: ({ book }) => ({
    controls: { ...styled(book, "controls", STYLESHEET, true), label: "2,000 controls" },
    plain: { ...styled(book, "no-controls", "para[role] { orphans: 2 }", false), label: "none" },
  }),
  targets: [{ of: "controls", against: "plain", within: 1.5 }],
};
