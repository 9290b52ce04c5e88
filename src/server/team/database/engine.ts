/** What differs between the database in the project's folder and one that several processes share. */
import type { PostgresPool } from "kysely";
import type { Caret } from "../../../sync/index.ts";

/** What one process tells the others. None of it is needed: each also reads the tables again now and then. */
export type News =
  | { readonly type: "commits"; readonly document: number }
  | { readonly type: "carets"; readonly document: number; readonly carets: readonly Caret[] }
  | { readonly type: "moved"; readonly from: string; readonly to: string }
  /** Someone's role or link has changed; someone has come or gone; the settings or the trust in them have changed. */
  | { readonly type: "access" | "presence" | "settings" };

export interface Engine {
  readonly pool: PostgresPool;
  /** Whether there may be other processes. */
  readonly isShared: boolean;
  tellOthers(news: News): void;
  listen(listener: (news: News) => void): void;
  /** The task gets those of the documents whose files no other process is writing, and none will until it ends. */
  withFiles<Result>(
    documents: readonly number[],
    task: (held: readonly number[]) => Promise<Result>,
  ): Promise<Result>;
  /** Waits until no other process writes any file, and none will until the task ends. */
  withAllFiles<Result>(task: () => Promise<Result>): Promise<Result>;
}
