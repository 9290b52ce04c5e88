import { createContext, use } from "react";
import type { Outcome } from "../../edit/index.ts";

/** What the controls need of the workbench that they are shown in. */
export interface Host {
  /** Runs something that the writer asked for, and says why it was refused or failed. */
  attempt(run: Attempted): Promise<void>;
  focusEditor(): void;
}

/** A returned string is for the writer, and is mostly a refusal. */
export type Attempted = () => Outcome | void | Promise<Outcome | void>;

export const HostContext = createContext<Host | undefined>(undefined);

export const useHost = (): Host => use(HostContext)!;
