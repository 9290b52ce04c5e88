/** What `tagwright transform` does. Nothing is written or printed until the script has run on every file. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ScriptError, type TransformJob } from "../features/transform/index.ts";
import { bytesOf, type Message, messageOf, type Transformed } from "../patch/index.ts";
import { keepsTracking, newErrors, withNewText } from "../framework/index.ts";
import {
  causeOf,
  type ProjectOptions,
  readLimitedFile,
  replaceFiles,
  type Replacement,
  resolveLinks,
  SetupError,
  shownPath,
} from "../node/index.ts";
import { decodeText, decodeXml, XmlError } from "../xml/index.ts";
import { EXIT, Progress } from "./common.ts";
import { FileValidator, type Sources } from "./validation/file-validator.ts";
import { findDocuments } from "./validation/find-documents.ts";

export interface TransformFlags {
  readonly xslt?: string;
  readonly xquery?: string;
  readonly param?: Readonly<Record<string, string>>;
  readonly output?: string;
  readonly write?: boolean;
  readonly tracked?: boolean;
  readonly author?: string;
}

interface Input {
  /** As the user spelt it. */
  readonly file: string;
  readonly url: string;
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly sources: Sources;
}

type Done = Input & Transformed & Required<Pick<Transformed, "result">>;

const urlOf = (file: string): string =>
  pathToFileURL(join(realpathSync.native(dirname(resolve(file))), basename(file))).href;

export async function transformFiles(
  paths: readonly string[],
  flags: TransformFlags,
  options: ProjectOptions,
): Promise<void> {
  const scriptFile = (flags.xslt ?? flags.xquery)!;
  const scriptBytes = await readLimitedFile(scriptFile, scriptFile);
  const names = new Map([[urlOf(scriptFile), scriptFile]]);
  const tell = ({ url, line, column, severity, message }: Message): void => {
    const name = names.get(url) ?? shownPath(url);
    console.error(`${name}:${line}:${column}: ${severity === "warning" ? "warning: " : ""}${message}`);
    if (severity === "error") process.exitCode = EXIT.errorsFound;
  };
  const inputs = await readInputs(paths, options, names, tell);
  if (flags.output !== undefined && inputs.length > 1)
    throw new SetupError(
      "-o takes the result of one file. Transform them one by one, or edit them with --write.",
    );

  const { runJob } = await import("../node/xslt/index.ts");
  const progress = new Progress(process.stderr, inputs.length);
  const done: Done[] = [];
  try {
    const url = urlOf(scriptFile);
    const job: Omit<TransformJob, "sources"> = {
      language: flags.xslt ? "xslt" : "xquery",
      script: { url, text: (flags.xslt ? decodeXml : decodeText)(scriptBytes, { url }).text },
      parameters: flags.param,
      mode: flags.write ? "edit" : "output",
      outputUrl: flags.output === undefined ? undefined : pathToFileURL(flags.output).href,
    };
    for (const sources of new Set(inputs.map((input) => input.sources))) {
      const own = inputs.filter((input) => input.sources === sources);
      const onStart = (_url: string, index: number): void =>
        progress.show(inputs.indexOf(own[index]!) + 1, own[index]!.file);
      const results = await runJob(
        sources.project,
        { ...job, sources: own },
        { onStart, isUsersOwn: true },
      ).finally(() => progress.clear());
      results.forEach(({ result, ...rest }, index) => {
        rest.messages.forEach(tell);
        if (result) done.push({ ...own[index]!, ...rest, result });
      });
    }
  } catch (error) {
    if (!(error instanceof ScriptError || error instanceof XmlError)) throw error;
    (error instanceof XmlError ? [messageOf(error)] : error.messages).forEach(tell);
    process.exitCode = error instanceof ScriptError && error.hasRun ? EXIT.errorsFound : EXIT.couldNotRun;
    return;
  }
  if (!flags.write) return deliver(done, flags.output, [scriptFile, ...inputs.map(({ file }) => file)]);
  const changed = await edit(done, flags, tell);
  for (const path of changed) console.log(path);
  progress.conclude(
    `${changed.length} of ${inputs.length} ${inputs.length === 1 ? "file" : "files"} changed.`,
  );
}

/** A file that cannot be decoded is told of, and left out. */
async function readInputs(
  paths: readonly string[],
  options: ProjectOptions,
  names: Map<string, string>,
  tell: (message: Message) => void,
): Promise<Input[]> {
  const projects = await FileValidator.open(paths[0]!, options);
  const documents = await findDocuments(paths, (folder) => projects.documentNamesIn(folder));
  projects.shareRoots(documents.map(({ named }) => named));
  const inputs: Input[] = [];
  for (const document of documents) {
    const { file } = document;
    const [url, bytes] = [urlOf(file), await readLimitedFile(file, file)];
    names.set(url, file);
    try {
      inputs.push({
        file,
        url,
        bytes,
        text: decodeXml(bytes, { url }).text,
        sources: await projects.sourcesOf(document),
      });
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      tell(messageOf(error));
    }
  }
  return inputs;
}

/** Prints the results, or writes them. No file that was read is ever replaced. */
async function deliver(
  done: readonly Done[],
  output: string | undefined,
  read: readonly string[],
): Promise<void> {
  const { placeOutput } = await import("../node/xslt/index.ts");
  const further = done.flatMap((each) => each.further);
  if (output === undefined) {
    if (further.length > 0)
      throw new SetupError(
        "The stylesheet writes further files. Give -o, and they go into that file's folder.",
      );
    for (const { result } of done) {
      process.stdout.write(bytesOf(result));
      if ((done.length > 1 || process.stdout.isTTY) && !result.text.endsWith("\n"))
        process.stdout.write("\n");
    }
    return;
  }
  const inputs = new Set(read.map((file) => realpathSync.native(file)));
  if (inputs.has(await resolveLinks(resolve(output))))
    throw new SetupError(`${output} is read by this transformation. To edit a file in place, use --write.`);
  const folder = { path: dirname(resolve(output)), mayReplace: (path: string) => !inputs.has(path) };
  const files: Replacement[] = done.map(({ result }) => ({ path: output, bytes: bytesOf(result) }));
  for (const each of further) files.push({ path: await placeOutput(each, folder), bytes: bytesOf(each) });
  await replaceFiles(files);
}

/** Writes all of the edits or none, and gives the paths written. Further results become new files beside their source. */
async function edit(
  done: readonly Done[],
  flags: TransformFlags,
  tell: (message: Message) => void,
): Promise<string[]> {
  const { placeOutput } = await import("../node/xslt/index.ts");
  const files: Replacement[] = [];
  const authors = new Map<Sources, string>();
  for (const { file, url, bytes, text, sources, result, further } of done) {
    const { load, store, project } = sources;
    if (result.text !== text) {
      if (!authors.has(sources))
        authors.set(sources, (await project.reopened({ author: flags.author })).author);
      const errors = await newErrors(text, result.text, { url, load, store });
      // What the result includes or links to may be among the files that are still to be written.
      const breaks = errors.filter(({ source }) => further.length === 0 || source !== "reference");
      for (const { line, column, message } of breaks)
        tell({
          url,
          line,
          column,
          severity: "error",
          message: `It was left as it is, since the result would be invalid here. ${message}`,
        });
      if (breaks.length > 0) continue;
      const options = {
        url,
        load,
        author: authors.get(sources),
        isTracked: flags.tracked || keepsTracking(text),
      };
      const edited = await withNewText(bytes, result.text, options).catch((error) =>
        tell({
          url,
          line: 1,
          column: 1,
          severity: "error",
          message: `It was left as it is. ${causeOf(error)}`,
        }),
      );
      if (!edited) continue;
      files.push({ path: file, bytes: edited, expected: bytes });
    }
    const folder = { path: dirname(fileURLToPath(url)), mayReplace: () => false };
    for (const each of further) {
      const path = relative(".", await placeOutput(each, folder));
      if (files.some((other) => other.path === path))
        throw new SetupError(`Nothing was written, because the stylesheet would write ${path} twice.`);
      files.push({ path, bytes: bytesOf(each) });
    }
  }
  await replaceFiles(files);
  return files.map(({ path }) => path);
}
