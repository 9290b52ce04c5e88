/**
 * What opening a file needs from the server. This module is the first to run and imports next to
 * nothing, so that the answers travel while the rest of the page loads.
 */
import { type Answer, answerOf, probeUrl, PROJECT_URL, UNCACHED } from "./responses.ts";
import { fileUrl } from "./storage.ts";

/** The server marks the page that it serves. Anywhere else, the writer has to choose a storage first. */
export const HAS_SERVER = import.meta.env.DEV || "server" in document.documentElement.dataset;

export const NAMED_FILE = HAS_SERVER ? new URLSearchParams(location.search).get("file") : null;

const early = new Map<string, Promise<Answer | undefined>>();

if (NAMED_FILE) ask(fileUrl(NAMED_FILE));
if (HAS_SERVER) {
  ask(PROJECT_URL);
  for (const href of ["tagwright:installed-frameworks", "tagwright:project-words"])
    ask(probeUrl({ href, base: "file:///" }));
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
