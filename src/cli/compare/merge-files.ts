/** Merges three files, and says on standard error what is left to decide. */
import { LineIndex } from "../../base/index.ts";
import { encodable, findConflicts, mergeVersions, readVersion } from "../../diff/index.ts";
import { dialectOf } from "../../framework/index.ts";
import { type ProjectOptions, readLimitedFile, runGit, SetupError } from "../../node/index.ts";
import { type Codec, decodeXml, EncodingError, XmlError } from "../../xml/index.ts";
import { formatProblem } from "../common.ts";
import { excerpt } from "./report.ts";
import { sourcesFor } from "./sources.ts";

export interface MergeRequest {
  /** The base, ours and theirs. */
  readonly files: readonly [string, string, string];
  /** Where the document belongs, which decides its project and its schemas. */
  readonly path: string;
  readonly names: Readonly<Record<"ours" | "theirs", string>>;
  /** What messages call the result. */
  readonly shownAs: string;
  /** Git would take a failure for a conflict and show only our version, so then lines are merged whatever went wrong. */
  readonly mustEnd?: boolean;
}

export interface MergedFile {
  readonly bytes: Uint8Array;
  readonly isClean: boolean;
}

export async function mergeFiles(request: MergeRequest, options: ProjectOptions): Promise<MergedFile> {
  const inputs: Buffer[] = [];
  for (const file of request.files) inputs.push(await readLimitedFile(file, file));
  try {
    return await mergeXml(inputs, request, options);
  } catch (error) {
    if (!(error instanceof NotXml) && !request.mustEnd) throw error;
    console.error(`${(error as Error).message} So the lines are merged, as git does.`);
    return mergeLines(request);
  }
}

class NotXml extends Error {}

async function mergeXml(
  inputs: readonly Buffer[],
  request: MergeRequest,
  options: ProjectOptions,
): Promise<MergedFile> {
  const { files, path, names, shownAs, mustEnd } = request;
  const labels = mustEnd ? ["base", names.ours, names.theirs].map((name) => `${path} (${name})`) : files;
  const blaming = async <Result>(index: number, read: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await read();
    } catch (error) {
      throw error instanceof XmlError ? new NotXml(formatProblem(labels[index]!, error.problem)) : error;
    }
  };
  const [base, ours, theirs] = await Promise.all(
    inputs.map((bytes, index) => blaming(index, () => decodeXml(bytes))),
  );
  const emptied = [ours, theirs].findIndex((side) => side!.text.trim() === "");
  if (emptied >= 0) throw new NotXml(`${labels[emptied + 1]} is empty.`);
  const sources = await sourcesFor(path, options);
  const kind = await blaming(1, () => dialectOf(ours!.text, sources));
  const input = { base: base!.text, ours: ours!.text, theirs: theirs!.text };
  const { text, conflicts } = await mergeVersions(input, { ...kind, names }).catch(async (error) => {
    for (const [index, each] of Object.values(input).entries())
      await blaming(index, () => readVersion(each, kind.dialect));
    throw error;
  });

  const isAsBase = ({ name, hasBom }: Codec): boolean =>
    name === base!.codec.name && hasBom === base!.codec.hasBom;
  const takesTheirs = text === theirs!.text || (base!.text !== "" && !isAsBase(theirs!.codec));
  const { codec } = takesTheirs && isAsBase(ours!.codec) ? theirs! : ours!;
  const written = encodable(text, codec);
  if (conflicts > 0) listConflicts(written, shownAs);
  try {
    return { bytes: codec.encode(written), isClean: conflicts === 0 };
  } catch (error) {
    throw error instanceof EncodingError ? new SetupError(formatProblem(shownAs, error.problem)) : error;
  }
}

function listConflicts(text: string, file: string): void {
  const lines = new LineIndex(text);
  for (const { names, parts } of findConflicts(text)) {
    const { from, attribute } = parts[0]!;
    const { line, column } = lines.locate(from);
    const [ours, theirs] = (["ours", "theirs"] as const).map((side) => {
      const said = parts
        .map((part) => part[side] ?? "")
        .join(" ")
        .trim();
      return `${names[side]} has ${said ? `"${excerpt(said)}"` : "nothing"}`;
    });
    console.error(
      `${file}:${line}:${column}: conflict${attribute ? ` in @${attribute}` : ""}: ${ours}, and ${theirs}`,
    );
  }
}

/** Git's status is the number of conflicts, up to 127. */
async function mergeLines({ files: [base, ours, theirs], names }: MergeRequest): Promise<MergedFile> {
  const labels = [names.ours, "base", names.theirs].flatMap((label) => ["-L", label]);
  const { status, output, complaint } = await runGit(".", [
    "merge-file",
    "-p",
    "--diff3",
    ...labels,
    "--",
    ours,
    base,
    theirs,
  ]);
  if (status > 127) throw new SetupError(complaint);
  return { bytes: output, isClean: status === 0 };
}
