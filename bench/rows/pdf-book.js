import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { generatedBook } from "../book.js";
import { Missing, repeating } from "../contest.js";
import { installed, timeProcess } from "../programs.js";
import { publishing } from "../publishing.js";

const FO_XSL = "/usr/share/xml/docbook/stylesheet/docbook-xsl-ns/fo/docbook.xsl";

const book = generatedBook(2000);

/** FOP writes no tags here, which saves it time. */
async function xsltprocAndFop() {
  if (!existsSync(FO_XSL)) throw new Missing("docbook-xsl. On Debian, run `apt install docbook-xsl-ns`.");
  const [xsltproc, fop] = [installed("xsltproc", "xsltproc"), installed("fop", "fop")];
  const source = await book.path();
  const [fo, pdf] = ["peer.fo", "peer.pdf"].map((name) => join(dirname(source), name));
  const transforming = await timeProcess(
    xsltproc,
    ["--nonet", "--stringparam", "paper.type", "A4", "-o", fo, FO_XSL, source],
    [0],
  );
  return transforming + (await timeProcess(fop, ["-fo", fo, "-pdf", pdf], [0]));
}

export default {
  title: "Publishing a DocBook book as a PDF, whole process",
  shapes: [],
  mostRounds: 2,
  contenders: () => ({
    ours: publishing(book, "book.pdf", "time"),
    peer: repeating("xsltproc and FOP", xsltprocAndFop),
  }),
  targets: [{ of: "ours", against: "peer", faster: 2 }],
};
