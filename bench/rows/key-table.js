import { readFileSync } from "node:fs";
import { corpusPath, Document } from "../documents.js";
import { editing, TYPING } from "../editor.js";

const doctype = '<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">';
const body = "<p>A kite rises in a <b>steady</b> wind.</p>".repeat(12);

const topic = new Document(
  "short.dita",
  "short topic",
  () => `${doctype}<topic id="t"><title>Kites</title><body>${body}</body></topic>`,
  /A kite/g,
);
const table = new Document(
  "table.xml",
  "1.2 MB table",
  () => readFileSync(corpusPath("docbook5/xsltng-tests/table-cals.049.xml"), "utf8"),
  /c4/g,
);

export default {
  title: "Key to frame in a long table",
  shapes: [],
  percent: 95,
  contenders: () => ({ table: editing(table, TYPING), topic: editing(topic, TYPING) }),
  targets: [{ of: "table", against: "topic", within: 2 }],
};
