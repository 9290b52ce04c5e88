/** The programs that the writer has agreed to run, each by a text that changes whenever the program does. */
import { Stored, stringsIn } from "./stored.ts";

const stored = new Stored("tagwright.trust", 1);

const digests = (): string[] => stringsIn(stored.read().digests);

export const isTrusted = (digest: string): boolean => digests().includes(digest);

export const trust = (digest: string): void => stored.update({ digests: [...digests(), digest] });
