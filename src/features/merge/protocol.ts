/** What the page and the server say to each other about git. Paths run from the project's root. */

export type FileState = "modified" | "added" | "deleted" | "conflicted";

export interface GitStatus {
  /** Undefined while no branch is checked out. */
  readonly branch?: string;
  /** The hash of the last commit. Undefined before the first. */
  readonly head?: string;
  /** Whether there is anywhere to pull from and push to. */
  readonly hasRemote: boolean;
  /** Commits that the remote branch lacks, and that it has besides. */
  readonly ahead: number;
  readonly behind: number;
  /** What has stopped at conflicts, and waits for a commit. */
  readonly unfinished?: "merge" | "rebase" | "cherry-pick" | "revert";
  /** What git proposes for that commit. */
  readonly message?: string;
  readonly files: readonly { readonly path: string; readonly state: FileState }[];
}

export interface Commit {
  readonly hash: string;
  readonly author: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly subject: string;
  /** What the file in question was called then. */
  readonly path: string;
}

export interface Branch {
  readonly name: string;
  readonly isRemote: boolean;
}

/** For each question, what it takes and what it gives. None of these changes anything, or runs a repository's programs. */
export interface GitQuestions {
  /** Null where there is no git or no repository. */
  status: [object, GitStatus | null];
  branches: [object, Branch[]];
  /** The newest first. */
  history: [{ path: string }, Commit[]];
  /** Base64, or null if the file was not there. The revision `:1` is the base of a merge that has stopped. */
  version: [{ path: string; revision: string }, string | null];
}

export interface GitActions {
  commit: { paths: readonly string[]; message: string };
  discard: { path: string };
  switch: { branch: string };
  branch: { branch: string };
  merge: { branch: string };
  abort: object;
  pull: object;
  push: object;
}

/** What the repository's own settings and hooks would have git run. */
export interface Programs {
  readonly names: readonly string[];
  /** Changes with any of them. An action that brings it as `consent` is carried out. */
  readonly digest: string;
}

export interface ActionAnswer {
  /** Set if nothing was done, because the user must agree to these first. */
  readonly programs?: Programs;
  /** Git's own words, if it failed. */
  readonly failure?: string;
}
