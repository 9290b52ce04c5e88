import { Document } from "../documents.js";
import { opening } from "../editor.js";
import { stockOpening } from "../prosemirror/peer.js";

const content = `<title>Kites</title><body>${"<p>A kite rises in a <b>steady</b> wind.</p>".repeat(12)}</body>`;
const doctype = '<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">';
const topic = new Document("topic.dita", "DITA", () => `${doctype}<topic id="t">${content}</topic>`);

export default {
  title: "Open a short topic, cold",
  shapes: [],
  contenders: () => ({
    dita: opening(topic),
    plain: opening(new Document("plain.xml", "no schema", () => `<memo>${content}</memo>`)),
    stock: stockOpening(topic),
  }),
  targets: [
    { of: "dita", against: "plain", within: 2 },
    { of: "dita", against: "stock", within: 2 },
  ],
};
