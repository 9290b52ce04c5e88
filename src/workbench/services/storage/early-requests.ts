/**
 * What opening a file needs from the server. This module is the first to run and imports next to
 * nothing, so that the answers travel while the rest of the page loads.
 */
import { type Answer, answerOf, probeUrl, PROJECT_URL, UNCACHED } from "./responses.ts";
import { fileUrl } from "./storage.ts";

/** The server marks the page that it serves. Anywhere else, the writer has to choose a storage first. */
export const HAS_SERVER = import.meta.env.DEV || "server" in document.documentElement.dataset;

export const NAMED_FILE = HAS_SERVER ? new URLSearchParams(location.search).get("file") : null;

/** A team's documents are read with a feature's help, and without a named file there is only the shell to show. */
export const IS_FILE_FIRST = NAMED_FILE !== null && !("role" in document.documentElement.dataset);

const early = new Map<string, Promise<Answer | undefined>>();

if (!IS_FILE_FIRST) foresee("");
if (NAMED_FILE) {
  const base = fileUrl(NAMED_FILE);
  ask(base);
  foresee(`${NAMED_FILE}\n`);
  void early.get(base)!.then((answer) => answer && followUp(base, answer.bytes));
  ask(probeUrl({ href: "tagwright:project-rules", base }));
}
if (HAS_SERVER) {
  ask(PROJECT_URL);
  for (const href of ["tagwright:installed-frameworks", "tagwright:project-words"])
    ask(probeUrl({ href, base: "file:///" }));
}

/** A guess from a file's first lines at what reading it will ask for. A wrong one only costs a request. */
function followUp(base: string, bytes: Uint8Array): void {
  const start = new TextDecoder().decode(bytes.subarray(0, 1024));
  foresee(start);
  const [, publicId, href] = /<!DOCTYPE\s+\S+\s+PUBLIC\s+"([^"]*)"\s+"([^"]*)"/.exec(start) ?? [];
  if (href) ask(probeUrl({ href, base, publicId }));
}

/** The build lists scripts in the page, each with a pattern for the files that need it. With no file, that is the shell. */
function foresee(start: string): void {
  for (const link of document.querySelectorAll<HTMLLinkElement>("link[rel=foreseen]"))
    if (new RegExp(link.dataset.if!).test(start)) link.rel = "modulepreload";
}

/** A failure is left for a plain request to explain. */
function ask(url: string): void {
  const answer = fetch(url, UNCACHED).then((response) => (response.ok ? answerOf(response) : undefined));
  early.set(
    url,
    answer.catch(() => undefined),
  );
}

/** Each answer is given once: a later request must see what is on disk then. */
export function takeEarlyAnswer(url: string): Promise<Answer | undefined> | undefined {
  const answer = early.get(url);
  early.delete(url);
  return answer;
}

/** For those that opening did not need, such as an image's bytes. */
export function forgetEarlyAnswers(): void {
  early.clear();
}
