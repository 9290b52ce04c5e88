/**
 * Asks for what opening the named file will need, so that the answers travel while the page's scripts do. It is built
 * apart from those, and the server writes it into the page, where it runs before anything has been fetched.
 */
import { earlyAnswers, IS_FILE_FIRST, NAMED_FILE } from "./early-answers.ts";
import { answerOf, probeUrl, PROJECT_URL, UNCACHED } from "./responses.ts";
import { fileUrl } from "./storage.ts";

if (!IS_FILE_FIRST) foresee("");
if (NAMED_FILE) {
  const base = fileUrl(NAMED_FILE);
  ask(base);
  // These are guesses from the file's first lines. A wrong one only costs a request.
  const start = atob(document.documentElement.dataset.fileStart ?? "");
  foresee(`${NAMED_FILE}\n${start}`);
  const [, publicId, href] = /<!DOCTYPE\s+\S+\s+PUBLIC\s+"([^"]*)"\s+"([^"]*)"/.exec(start) ?? [];
  if (href) ask(probeUrl({ href, base, publicId }));
  ask(probeUrl({ href: "tagwright:project-rules", base }));
}
ask(PROJECT_URL);
for (const href of ["tagwright:installed-frameworks", "tagwright:project-words"])
  ask(probeUrl({ href, base: "file:///" }));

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
