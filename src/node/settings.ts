import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { parseSettings, type Settings, SETTINGS_FILE, SettingsError } from "../framework/index.ts";
import { causeOf, isMissing, SetupError } from "./errors.ts";

export const NO_SETTINGS = parseSettings(new Uint8Array());

/** Reads the root's settings file, if it has one. Paths come out absolute. A mistake is a `SetupError`. */
export async function readSettings(root: string): Promise<Settings> {
  const file = join(root, SETTINGS_FILE);
  const bytes = await readFile(file).catch((error) => {
    if (isMissing(error)) return new Uint8Array();
    throw new SetupError(`Cannot read ${file}: ${causeOf(error)}.`);
  });
  try {
    return parseSettings(bytes, (named) => {
      const path = resolve(root, named);
      return { path, exists: existsSync(path) };
    });
  } catch (error) {
    throw error instanceof SettingsError ? new SetupError(`${file}:${error.message}`) : error;
  }
}
