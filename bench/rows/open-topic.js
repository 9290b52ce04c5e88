import { Document } from "../documents.js";
import { opening } from "../editor.js";

const content = `<title>Kites</title><body>${"<p>A kite rises in a <b>steady</b> wind.</p>".repeat(12)}</body>`;
const doctype = '<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">';

export default {
  title: "Open a short topic, cold",
  shapes: [],
  contenders: () => ({
    dita: opening(new Document("topic.dita", "DITA", () => `${doctype}<topic id="t">${content}</topic>`)),
    plain: opening(new Document("plain.xml", "no schema", () => `<memo>${content}</memo>`)),
  }),
  targets: [{ of: "dita", against: "plain", within: 2 }],
};
