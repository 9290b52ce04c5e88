import { statSync } from "node:fs";
import { basename, delimiter, extname, isAbsolute, join } from "node:path";

/**
 * What to start for a program's name. Windows, which is known by its `PATHEXT`, would look in the current folder
 * first, so that a project could bring its own `git.exe` or `dita.bat`. There the name is looked up on `PATH` alone,
 * and one that is not found throws `ENOENT`.
 */
export function findProgram(name: string, { PATH = "", PATHEXT } = process.env): string {
  if (PATHEXT === undefined || basename(name) !== name) return name;
  const endings = PATHEXT.toLowerCase().split(";").filter(Boolean);
  const names = endings.includes(extname(name).toLowerCase()) ? [name] : endings.map((end) => name + end);
  const folders = PATH.replaceAll('"', "").split(delimiter).filter(isAbsolute);
  const found = folders
    .flatMap((folder) => names.map((each) => join(folder, each)))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (!found) throw Object.assign(new Error(`${name} is not on PATH`), { code: "ENOENT" });
  return found;
}
