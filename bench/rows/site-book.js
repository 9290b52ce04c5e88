import { existsSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { dirname, join } from "node:path";
import { generatedBook } from "../book.js";
import { Missing, repeating } from "../contest.js";
import { COMMAND } from "../lab.js";
import { installed, timeProcess } from "../programs.js";

const CHUNK_XSL = "/usr/share/xml/docbook/stylesheet/docbook-xsl-ns/html/chunk.xsl";
/** The peer takes a minute, so it has one turn, and we have several in ours. */
const OUR_RUNS = 5;

const book = generatedBook(2000);
const emptyFolder = async () => mkdtemp(join(dirname(await book.path()), "site-"));

async function ours() {
  const samples = [];
  while (samples.length < OUR_RUNS) {
    const flags = [COMMAND, "publish", await book.path(), "--to", "html", "-o", await emptyFolder()];
    samples.push(await timeProcess(process.execPath, flags, [0]));
  }
  return samples;
}

async function xsltproc() {
  if (!existsSync(CHUNK_XSL)) throw new Missing("docbook-xsl. On Debian, run `apt install docbook-xsl-ns`.");
  const flags = [
    "--nonet",
    "--stringparam",
    "base.dir",
    `${await emptyFolder()}/`,
    CHUNK_XSL,
    await book.path(),
  ];
  return timeProcess(installed("xsltproc", "xsltproc"), flags, [0]);
}

export default {
  title: "Publishing a DocBook book as a site with its search index, whole process",
  shapes: [],
  mostRounds: 1,
  contenders: () => ({
    ours: repeating(book.label, ours),
    peer: repeating("xsltproc, docbook-xsl", xsltproc),
  }),
  targets: [{ of: "ours", against: "peer", faster: 30 }],
};
