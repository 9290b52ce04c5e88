/**
 * Each run has a new token, but a page with unsaved edits must be able to save after a restart. So the
 * user's state folder keeps a hash of each token that a browser took, named after the project that it opens.
 */
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { stateFolder } from "../node/index.ts";

/** Counted from the last time that the server ran with the page. */
const LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

const hashOf = (text: string): string => createHash("sha256").update(text).digest("hex");

export class Sessions {
  /** Tells this project from any other that may later be served at the same address. */
  readonly projectId: string;
  readonly #folder: string;
  #isRemembered = false;

  constructor(
    root: string,
    readonly token: string,
  ) {
    this.#folder = stateFolder("sessions-1");
    this.projectId = hashOf(root).slice(0, 16);
  }

  /** Whether an earlier run on this project gave a browser that token. */
  wasIssued(token: string): boolean {
    return isFresh(this.#fileOf(token));
  }

  /** To be called when a browser takes the token. */
  async remember(): Promise<void> {
    this.#isRemembered = true;
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeFile(this.#fileOf(this.token), "");
      const files = (await readdir(this.#folder)).map((name) => join(this.#folder, name));
      for (const file of files) if (!isFresh(file)) await rm(file, { force: true });
    } catch {
      // With no state folder, a page needs the new address after a restart, and its message says so.
    }
  }

  /** Starts the token's lifetime afresh, if a browser has it. */
  async renew(): Promise<void> {
    if (this.#isRemembered) await this.remember();
  }

  #fileOf(token: string): string {
    return join(this.#folder, `${this.projectId}-${hashOf(token)}`);
  }
}

function isFresh(file: string): boolean {
  try {
    return Date.now() - statSync(file).mtimeMs < LIFETIME_MS;
  } catch {
    return false;
  }
}
