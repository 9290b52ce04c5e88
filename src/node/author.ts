import { execFile } from "node:child_process";
import { userInfo } from "node:os";
import { promisify } from "node:util";

/** The name to sign changes with when no setting gives one: git's, else the system's. */
export async function defaultAuthor(root: string): Promise<string> {
  return (await gitUser(root)) || systemUser();
}

async function gitUser(root: string): Promise<string> {
  try {
    const { stdout } = await promisify(execFile)("git", ["-C", root, "config", "user.name"]);
    return stdout.trim();
  } catch {
    return "";
  }
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no account.
    return "Author";
  }
}
