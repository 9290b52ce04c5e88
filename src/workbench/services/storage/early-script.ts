/**
 * Asks for what opening the named file will need, so that the answers travel while the page's scripts do. It is built
 * apart from those, and the server writes it into the page, where it runs before anything has been fetched.
 */
import { earlyAnswers, IS_FILE_FIRST, NAMED_FILE } from "./early-answers.ts";
import { answerOf, probeUrl, PROJECT_URL, UNCACHED } from "./responses.ts";
import { fileUrl } from "./storage.ts";

/** A file of this length is likely to use every font, and one that comes late has the page laid out again. */
const MANY_FONTS_BYTES = 50_000;

if (!IS_FILE_FIRST) foresee("");
if (NAMED_FILE) {
  const base = fileUrl(NAMED_FILE);
  ask(base);
  foresee(`${NAMED_FILE}\n`);
  void earlyAnswers.get(base)!.then((answer) => answer && followUp(base, answer.bytes));
  ask(probeUrl({ href: "tagwright:project-rules", base }));
}
ask(PROJECT_URL);
for (const href of ["tagwright:installed-frameworks", "tagwright:project-words"])
  ask(probeUrl({ href, base: "file:///" }));

/** A guess from a file's first lines at what reading it will ask for. A wrong one only costs a request. */
function followUp(base: string, bytes: Uint8Array): void {
  const start = new TextDecoder().decode(bytes.subarray(0, 1024));
  foresee(start);
  const [, publicId, href] = /<!DOCTYPE\s+\S+\s+PUBLIC\s+"([^"]*)"\s+"([^"]*)"/.exec(start) ?? [];
  if (href) ask(probeUrl({ href, base, publicId }));
  if (bytes.length < MANY_FONTS_BYTES) return;
  for (const font of ['italic 1em "Inter Variable"', '1em "JetBrains Mono Variable"'])
    document.fonts.load(font).catch(() => undefined);
}

/** The build lists scripts in the page, each with a pattern for the files that need it. With no file, that is the shell. */
function foresee(start: string): void {
  for (const link of document.querySelectorAll<HTMLLinkElement>("link[rel=foreseen]"))
    if (new RegExp(link.dataset.if!).test(start)) link.rel = "modulepreload";
}

/** A failure is left for a plain request to explain. */
function ask(url: string): void {
  const answer = fetch(url, UNCACHED).then((response) => (response.ok ? answerOf(response) : undefined));
  earlyAnswers.set(
    url,
    answer.catch(() => undefined),
  );
}
