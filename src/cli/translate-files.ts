/** `tagwright translate`, on the disk. */
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { ReferenceProblem } from "../assembly/index.ts";
import {
  type FileStatus,
  languageOfXliff,
  PSEUDO_LANGUAGE,
  readXliff,
  Translation,
  TranslationError,
  type Write,
  type Xliff,
  type XliffVersion,
} from "../convert/index.ts";
import {
  causeOf,
  findRoot,
  folderUrlOf,
  isInside,
  isOnAnotherServer,
  openProject,
  type ProjectOptions,
  readLimitedFile,
  replaceFiles,
  resolveLinks,
  SetupError,
  shownPath,
  stateFolder,
  urlOf,
} from "../node/index.ts";
import { EXIT, formatProblem, Progress } from "./common.ts";

export interface TranslateFlags {
  readonly lang?: string;
  readonly output: string;
  readonly xliff: XliffVersion;
  readonly all?: boolean;
  readonly source?: string;
  readonly drafts?: boolean;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

type Job = (path: string, flags: TranslateFlags, options: ProjectOptions) => Promise<void>;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const sum = (files: readonly FileStatus[], of: (file: FileStatus) => number): number =>
  files.reduce((total, file) => total + of(file), 0);

/** Holds the folder of the project that was exported under this id, so that an import finds it from anywhere. */
const noteOf = (id: string): string => join(stateFolder("exports-1"), id);

/** Holds what has been imported for a publication that is read-only. */
const additionsOf = ({ id, language }: Translation): string =>
  join(stateFolder("translations-1"), `${id}-${language.toLowerCase()}.json`);

/** Whether it can be replaced or made. The superuser passes `access`, so the mode is asked too. */
function isWritable(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return isWritable(dirname(path));
  try {
    accessSync(path, constants.W_OK);
  } catch {
    return false;
  }
  return (stats.mode & 0o222) !== 0 && (stats.isDirectory() || isWritable(dirname(path)));
}

function report(problems: readonly ReferenceProblem[]): void {
  for (const problem of problems) {
    const isError = problem.severity === "error";
    console.error(
      formatProblem(shownPath(problem.url), {
        ...problem,
        message: (isError ? "" : "warning: ") + problem.message,
      }),
    );
    if (isError) process.exitCode = EXIT.errorsFound;
  }
}

async function open(path: string, language: string, options: ProjectOptions): Promise<Translation> {
  const { file, root, load } = await openProject(path, options);
  if (!file) throw new SetupError(`${path} is a folder. Name a map, a book or a document.`);
  const progress = new Progress(process.stderr, 0);
  const onProgress = (done: number, total: number): void => progress.say(`Reading ${done}/${total}`);
  const translation = await Translation.open(urlOf(file), language, {
    load,
    projectUrl: folderUrlOf(root),
    onProgress,
  }).finally(() => progress.clear());
  const additions = additionsOf(translation);
  if (existsSync(additions)) translation.restoreAdditions(additions, readFileSync(additions));
  return translation;
}

const save = (writes: readonly Write[]): Promise<void> =>
  replaceFiles(writes.map(({ url, bytes, old }) => ({ path: fileURLToPath(url), bytes, expected: old })));

/** An earlier export may be replaced. A translator's work that was never imported may not, nor may any other file. */
async function refuseIfPrecious(
  path: string,
  openIn: (language: string) => Promise<Translation>,
): Promise<void> {
  if (!existsSync(path) || statSync(path).size === 0) return;
  const bytes = await readLimitedFile(path, path);
  let cause: string | undefined;
  try {
    const xliff = readXliff(bytes, path);
    if (
      xliff.units.some(({ target }) => target) &&
      (await openIn(languageOfXliff(xliff))).awaitsImport(xliff)
    )
      cause = "has translations that were not imported";
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    if (!/\.(xlf|xliff)$/i.test(path)) cause = "is not an XLIFF file";
    else if (
      ["utf8", "utf16le"].some((each) => Buffer.from(bytes).includes("target>", each as BufferEncoding))
    )
      cause = "has translations, and cannot be read";
  }
  if (cause) throw new SetupError(`${path} ${cause}, so it was left alone. Export to another file.`);
}

const exportXliff: Job = async (root, { lang, output, xliff: version, all }, options) => {
  const translation = await open(root, lang!, options);
  await refuseIfPrecious(output, async (language) =>
    language === translation.language ? translation : open(root, language, options),
  );
  const { xliff, sentences, words } = await translation.export(version, all);
  await replaceFiles([{ path: output, bytes: Buffer.from(xliff) }]);
  try {
    mkdirSync(dirname(noteOf(translation.id)), { recursive: true });
    writeFileSync(noteOf(translation.id), fileURLToPath(translation.projectUrl));
  } catch {
    // The import then looks in its own folder, or is told where the publication is.
  }
  report(translation.sources.problems);
  console.log(`Exported ${counted(sentences, "sentence")} (${counted(words, "word")}) to ${output}.`);
};

/** The file comes from outside, so it may name a root only in the current project, its own, or the one that exported it. */
function rootsFor(
  { skeleton }: Xliff,
  file: string,
  options: ProjectOptions,
): [path: string, project?: string][] {
  if (!skeleton) return [];
  const noted = existsSync(noteOf(skeleton.id)) ? [readFileSync(noteOf(skeleton.id), "utf8")] : [];
  const projects = new Set([options.root ?? findRoot(resolve("_")), ...noted, findRoot(resolve(file))]);
  return [...projects]
    .map((project): [string, string] => [resolve(project, skeleton.path), project])
    .filter(
      ([path, project]) => !isOnAnotherServer([project], path) && existsSync(path) && statSync(path).isFile(),
    );
}

const importXliff: Job = async (file, flags, options) => {
  const xliff = readXliff(await readLimitedFile(file, file), file);
  let translation: Translation | undefined;
  for (const [path, root = options.root] of flags.source
    ? [[flags.source] as const]
    : rootsFor(xliff, file, options)) {
    translation = await open(path, languageOfXliff(xliff), { ...options, root });
    if (translation.recognises(xliff)) break;
  }
  if (!translation) {
    const name = xliff.skeleton?.path ?? "the publication";
    throw new SetupError(`Cannot find ${name}, which ${file} was exported from. Name it with --source.`);
  }
  const { accepted, replaced, drafts, problems } = translation.accept(xliff, urlOf(file), flags.drafts);
  report([...translation.sources.problems, ...problems]);
  if (drafts > 0) console.error("Have the drafts confirmed. To take them as they are, give --drafts.");
  const written = await writeTree(translation, flags);
  console.log(
    `Imported ${counted(accepted, "sentence")}, and wrote ${counted(written, "file")} in ${flags.output}.`,
  );
  if (replaced > 0) console.log(`That replaced ${counted(replaced, "earlier translation")}.`);
  const pending = sum(translation.status(), ({ pending }) => pending.length);
  if (pending === 0) return;
  console.error(`Still in the source language: ${counted(pending, "sentence")}. The next export has them.`);
  process.exitCode = EXIT.errorsFound;
};

/** Gives the number of files that changed. */
async function writeTree(
  translation: Translation,
  { output, overwrite }: TranslateFlags,
  pseudoAs?: string,
): Promise<number> {
  const folder = await resolveLinks(resolve(output)).catch((error) => {
    throw new SetupError(`Cannot write ${output}: ${causeOf(error)}.`);
  });
  if (statSync(folder, { throwIfNoEntry: false })?.isFile())
    throw new SetupError(`${output} is a file. Name a folder.`);
  async function read(url: string): Promise<Uint8Array | undefined> {
    const path = await resolveLinks(fileURLToPath(url)).catch((error) => {
      throw new SetupError(`Cannot write ${shownPath(url)}: ${causeOf(error)}.`);
    });
    if (!isInside(folder, path) || translation.sources.includes(urlOf(path)))
      throw new SetupError(`${shownPath(url)} is a link that leads out of ${output}. Nothing was written.`);
    return existsSync(path) ? readLimitedFile(path, shownPath(url)) : undefined;
  }
  const { writes, spared } = await translation.planTree(folderUrlOf(folder), {
    read,
    overwrites: overwrite,
    pseudoAs,
  });
  const [memory, additions] = [translation.memoryWrite(), additionsOf(translation)];
  const isShared = isWritable(fileURLToPath(memory.url));
  await save([...writes, isShared ? memory : { url: urlOf(additions), bytes: translation.additions() }]);
  if (isShared) rmSync(additions, { force: true });
  else if (!pseudoAs)
    console.log(`${shownPath(memory.url)} cannot be written, so the translations are kept in ${additions}.`);
  report(spared.map((each) => ({ ...each, message: `${each.message} To replace it, give --overwrite.` })));
  return writes.length;
}

const pseudoTranslate: Job = async (root, flags, options) => {
  const translation = await open(root, PSEUDO_LANGUAGE, options);
  report(translation.sources.problems);
  console.log(
    `Wrote ${counted(await writeTree(translation, flags, flags.lang ?? PSEUDO_LANGUAGE), "file")} in ${flags.output}.`,
  );
};

const printStatus: Job = async (root, { lang, json }, options) => {
  const translation = await open(root, lang!, options);
  const [files, trees] = [translation.status(), translation.trees()];
  const unfinished = files.filter(({ pending }) => pending.length > 0);
  const behind = trees.filter((tree) => tree.behind.length > 0);
  report(translation.sources.problems);
  if (unfinished.length + behind.length > 0) process.exitCode = EXIT.errorsFound;
  if (json) {
    const named = (key: string, value: unknown): unknown =>
      key === "url" ? shownPath(value as string) : value;
    return console.log(
      JSON.stringify({ language: translation.language, files, trees }, named, 2).replaceAll(
        '"url":',
        '"file":',
      ),
    );
  }
  const line = (of: readonly FileStatus[]): string =>
    `${sum(of, (each) => each.translated)} translated, ${sum(of, (each) => each.outOfDate)} out of date, ${sum(of, (each) => each.untranslated)} untranslated`;
  for (const file of unfinished) console.log(`${shownPath(file.url)}: ${line([file])}`);
  for (const tree of behind)
    console.log(`${shownPath(tree.url)}: ${counted(tree.behind.length, "file")} behind the sources`);
  console.log(`In all: ${line(files)}.`);
};

const JOBS = { export: exportXliff, import: importXliff, status: printStatus, pseudo: pseudoTranslate };

export async function runTranslate(job: keyof typeof JOBS, ...args: Parameters<Job>): Promise<void> {
  try {
    await JOBS[job](...args);
  } catch (error) {
    throw error instanceof TranslationError ? new SetupError(error.message) : error;
  }
}
