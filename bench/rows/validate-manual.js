import { readdirSync } from "node:fs";
import { join } from "node:path";
import { corpusPath } from "../documents.js";
import { validating, xmllint } from "../programs.js";

function paths() {
  const folder = corpusPath("dita/dita-ot-docs");
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.(dita|ditamap)$/.test(name))
    .map((name) => join(folder, name));
}

export default {
  title: "tagwright validate on the DITA-OT manual, whole process",
  shapes: [],
  mostRounds: 3,
  contenders: () => ({ ours: validating(`${paths().length} files`, paths), xmllint: xmllint(paths) }),
  targets: [{ of: "ours", against: "xmllint", faster: 10 }],
};
