import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { XmlError } from "../../src/xml/index.ts";
import { corpusDocuments, corpusMissing } from "../support/corpus.ts";

const readResource = (url) => (url.startsWith("file:") ? readFileSync(new URL(url)) : undefined);

/** Whether `longer` is `original` with one more byte, and that byte is `letter`. */
function addsOnly(original, longer, letter) {
  const at = longer.findIndex((byte, index) => byte !== original[index]);
  return longer[at] === letter.charCodeAt(0) && original.subarray(at).equals(longer.subarray(at + 1));
}

describe.skipIf(corpusMissing)("the corpus", () => {
  test.each(["dita", "docbook4", "docbook5", "review"])(
    "%s saves byte for byte, and a letter adds one byte",
    async (folder) => {
      const files = corpusDocuments([folder]);
      const [illFormed, changed, mistyped] = [[], [], []];
      let typed = 0;
      for (const file of files) {
        const bytes = readFileSync(file);
        const doc = await parseDocument(bytes, { url: pathToFileURL(file).href, readResource }).catch(
          (error) => {
            if (!(error instanceof XmlError)) throw error;
            illFormed.push(`${file}: ${error.message}`);
          },
        );
        if (!doc) continue;
        if (!bytes.equals(doc.toBytes())) changed.push(file);
        const [text] = doc.controller.findNodesByXPath("(//(*:p | *:para)/text()[normalize-space()])[1]");
        if (!text || !doc.controller.isEditable(doc.controller.getNodeAtOffset(text.getStartOffset())))
          continue;
        doc.review.tracking = false;
        doc.select(text.getStartOffset());
        if (doc.type("q") || !addsOnly(bytes, doc.toBytes(), "q")) mistyped.push(file);
        typed++;
      }
      expect({ changed, mistyped }).toEqual({ changed: [], mistyped: [] });
      expect(
        illFormed.filter((message) => !/root/.test(message)),
        "only fragments with several roots fail",
      ).toEqual([]);
      expect(typed).toBeGreaterThan(files.length / 3);
    },
  );
});
