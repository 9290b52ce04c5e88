/** What the References panel lists: a publication's problems, or the uses of a name. */
import { create } from "zustand";
import type { Place, Problem } from "../../xml/index.ts";
import { messageOf } from "../files/read-content.ts";
import { revealPanel } from "../panel-registry.ts";

export interface Finding extends Place {
  readonly message: string;
  readonly severity?: Problem["severity"];
}

export interface Findings {
  readonly summary: string;
  readonly findings: readonly Finding[];
  readonly isBusy?: boolean;
  /** Asks the same question again. */
  readonly again?: () => Promise<void>;
}

export const useFindings = create<Findings>(() => ({ summary: "", findings: [] }));

let latest = 0;

/** `find` may tell how far it has come. A later search takes the place of an earlier one. */
export async function showFindings(
  waiting: string,
  find: (tell: (progress: string) => void) => Promise<Findings>,
): Promise<void> {
  const own = ++latest;
  const show = (findings: Findings): void => void (own === latest && useFindings.setState(findings, true));
  const tell = (summary: string): void => show({ summary, findings: [], isBusy: true });
  tell(waiting);
  revealPanel("references");
  const found = await find(tell).catch((error) => ({ summary: messageOf(error), findings: [] }));
  show({ ...found, again: () => showFindings(waiting, find) });
}
