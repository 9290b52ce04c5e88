/** What the page knows as it starts, and shares with `early-script.ts`. */
import type { Answer } from "./responses.ts";

/** The server marks the page that it serves. Anywhere else, the writer has to choose a storage first. */
export const HAS_SERVER = import.meta.env.DEV || "server" in document.documentElement.dataset;

export const NAMED_FILE = HAS_SERVER ? new URLSearchParams(location.search).get("file") : null;

/** A team's documents are read with a feature's help, and without a named file there is only the shell to show. */
export const IS_FILE_FIRST = NAMED_FILE !== null && !("role" in document.documentElement.dataset);

type Answers = Map<string, Promise<Answer | undefined>>;

/** By URL. The two scripts have nothing in common but the window. */
export const earlyAnswers = ((window as { tagwrightEarlyAnswers?: Answers }).tagwrightEarlyAnswers ??=
  new Map()) as Answers;

/** Each answer is given once: a later request must see what is on disk then. */
export function takeEarlyAnswer(url: string): Promise<Answer | undefined> | undefined {
  const answer = earlyAnswers.get(url);
  earlyAnswers.delete(url);
  return answer;
}
