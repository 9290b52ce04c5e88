/** The programs that the writer has agreed to run, each by a text that changes whenever the program does. */
import { Stored } from "./stored.ts";

const stored = new Stored("tagwright.trust", 1);

function digests(): unknown[] {
  const { digests } = stored.read();
  return Array.isArray(digests) ? digests : [];
}

export const isTrusted = (digest: string): boolean => digests().includes(digest);

export const trust = (digest: string): void => stored.update({ digests: [...digests(), digest] });
