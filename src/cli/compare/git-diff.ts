import { differencesBetween, readVersion } from "../../diff/index.ts";
import { type ProjectOptions, readLimitedFile, runGit, SetupError } from "../../node/index.ts";
import { blaming, dialectFor, textOf } from "./comparison.ts";
import { formatReport } from "./report.ts";
import { sourcesFor } from "./sources.ts";

/** Git's shell on Windows turns the first into the second. */
const isNoFile = (path: string): boolean => path === "/dev/null" || path === "nul";

/** What `git diff` shows for one file. Where that cannot be its differences as XML, it is git's own lines. */
export async function describeForGit(
  copies: readonly [string, string],
  file: string,
  options: ProjectOptions,
): Promise<string> {
  try {
    if (copies.some(isNoFile)) throw new SetupError(`${file}: ${isNoFile(copies[0]) ? "added" : "removed"}`);
    const contents = await Promise.all(copies.map((copy) => readLimitedFile(copy, file)));
    if (contents[0]!.equals(contents[1]!)) return "";
    const texts = contents.map((bytes) => textOf({ path: file, bytes }).text);
    const dialect = await dialectFor(texts[1]!, await sourcesFor(file, options));
    const [old, current] = texts.map((text) => blaming({ path: file }, () => readVersion(text, dialect)));
    const differences = differencesBetween(old!, current!);
    return differences.length > 0
      ? formatReport({ file, status: "changed", differences })
      : `${file}: only its layout or its encoding changed\n`;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const { output } = await runGit(".", [
      "diff",
      "--no-index",
      "--no-ext-diff",
      "--no-color",
      "--",
      ...copies,
    ]);
    return `${error.message}\n${String(output).replace(/^[^]*?(?=^@@)/m, "")}`;
  }
}
