/**
 * `validate --fix`. Fixes are made one at a time, each on the result of the last, since two that are right alone may be
 * wrong together. One is kept only if its problem is gone and the file has no new error.
 */
import { realpathSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { LineIndex } from "../../base/index.ts";
import { type FixHost, QuickFixError, quickFixes } from "../../features/fixes/index.ts";
import {
  keepsTracking,
  newErrors,
  sourceReader,
  validateDocument,
  withNewText,
} from "../../framework/index.ts";
import {
  causeOf,
  etagOf,
  FileStore,
  isInside,
  readLimitedFile,
  replaceFiles,
  type Replacement,
  SetupError,
  shownPath,
} from "../../node/index.ts";
import type { Transformed } from "../../patch/index.ts";
import { findingOf } from "../../rules/index.ts";
import { decodeXml, type Problem, ResourceError, XmlError } from "../../xml/index.ts";
import type { FileValidator, Sources } from "./file-validator.ts";

interface Checked {
  readonly file: string;
  readonly problems: readonly Problem[];
}

/** A fix that was made, or one that could not be and why. */
export type Tell = (file: string, problem: Problem, news: string) => void;

/** For one file, since each fix may bring a problem for the next without end. */
const MOST_FIXES = 2000;
const MOST_ROUNDS = 200;

const keyOf = ({ code, message }: Problem): string => `${code} ${message}`;

export class Fixer {
  /** What has been told, or tried in vain. No round tries it again. */
  private readonly settled = new Set<string>();
  /** For each file, the hashes of the versions that it has been through. */
  private readonly met = new Map<string, Set<string>>();
  private rounds = 0;
  /** The files whose fixes could not be written. The others are still fixed. */
  readonly unwritable = new Set<string>();

  constructor(private readonly tell: Tell) {}

  /** Writes each file as it is done. Says whether any changed, in which case the problems must be found afresh. */
  async fixAll(
    results: readonly Checked[],
    validator: FileValidator,
    named: readonly string[],
  ): Promise<boolean> {
    if (++this.rounds > MOST_ROUNDS) return false;
    let isChanged = false;
    for (const checked of results.filter(
      ({ file, problems }) => problems.length > 0 && !this.unwritable.has(file),
    )) {
      const sources = await validator.sourcesOf({
        file: checked.file,
        named: named.find((path) => isInside(resolve(path), resolve(checked.file))) ?? named[0]!,
      });
      const outcome = await this.fixFile(checked, sources, validator).catch((error) => {
        if (!(error instanceof XmlError || error instanceof ResourceError)) throw error;
      });
      // The problems of the other file that it changed are now out of date.
      if (outcome === "others") return true;
      isChanged ||= outcome === "own";
    }
    return isChanged;
  }

  private async fixFile(
    { file, problems: reported }: Checked,
    sources: Sources,
    validator: FileValidator,
  ): Promise<"own" | "others" | undefined> {
    const { project, load, store } = sources;
    const url = pathToFileURL(realpathSync.native(file)).href;
    const options = { url, load, store, schema: validator.schema };
    const readSource = sourceReader(load, store);
    let listing: Promise<string[]> | undefined;
    const list = async (): Promise<string[]> =>
      (await new FileStore(project.root).listFiles()).map(
        (path) => pathToFileURL(join(project.root, path)).href,
      );
    const host: FixHost = { readSource, files: () => (listing ??= list()) };
    const bytes = await readLimitedFile(file, file);
    const original = await readSource(url, bytes);
    let source = original;
    const met = this.met.get(url) ?? this.met.set(url, new Set([etagOf(bytes)])).get(url)!;
    const made: [Problem, string][] = [];
    let others: Transformed[] = [];

    /** Says whether it was fixed. `isGone` judges the new text. */
    const attempt = async (
      problem: Problem,
      isGone?: (text: string) => Promise<boolean>,
    ): Promise<boolean> => {
      const once = `${url} ${problem.line} ${problem.column} ${keyOf(problem)}`;
      const skip = (why: string): false => {
        if (!this.settled.has(once)) this.tell(file, problem, `not fixed: ${why}`);
        this.settled.add(once);
        return false;
      };
      if (this.settled.has(once)) return false;
      try {
        const automatic = (
          await quickFixes(problem, new LineIndex(source.text).offsetOf(problem), source, host)
        ).filter(({ isAutomatic }) => isAutomatic);
        const [fix] = automatic;
        if (!fix || automatic.length > 1) return false;
        const results = await fix.preview();
        const own = results.find((each) => each.url === url)?.result!.text ?? source.text;
        const loss = results.flatMap(({ messages }) => messages)[0];
        if (loss) return skip(`“${fix.title}” needs a look. ${loss.message}`);
        for (const { url, source, result } of results) {
          const [error] = await newErrors(source!, result!.text, {
            ...options,
            url,
            schema: url === options.url ? options.schema : undefined,
          });
          if (error) return skip(`“${fix.title}” would make the file invalid. ${error.message}`);
        }
        others = results.filter((each) => each.url !== url);
        if (others.length > 0) this.settled.add(once);
        else if (own === source.text || (await isGone?.(own)) === false)
          return skip(`“${fix.title}” does not remove the problem.`);
        if (own !== source.text && met.size === met.add(etagOf(source.codec!.encode(own))).size)
          return skip(`“${fix.title}” takes another fix back.`);
        source = { ...source, text: own };
        return made.push([problem, fix.title]) > 0;
      } catch (error) {
        if (!(error instanceof QuickFixError)) throw error;
        return skip(error.message);
      }
    };

    // Those that only the whole project shows. Their fixes change one tag each, so from the last on every place holds.
    let problems = await validateDocument(source.text, options);
    const ofFile = new Set(problems.map(keyOf));
    for (const problem of reported.toReversed())
      if (!ofFile.has(keyOf(problem)) && (problem.source === "reference" || problem.code === "duplicate-id"))
        await attempt(problem);

    // A chapter has problems by itself that it does not have in its book.
    const codes = new Set(reported.map(({ code }) => code));
    if (source !== original) problems = await validateDocument(source.text, options);
    for (let index = 0; index < problems.length && others.length === 0; index++) {
      const problem = problems[index]!;
      const alike = (found: readonly Problem[]): number =>
        found.filter((each) =>
          problem.source === "schematron"
            ? each.source === problem.source && findingOf(each)?.assertion === findingOf(problem)?.assertion
            : keyOf(each) === keyOf(problem),
        ).length;
      let after = problems;
      const isGone = async (text: string): Promise<boolean> =>
        alike((after = await validateDocument(text, options))) < alike(problems);
      if (made.length < MOST_FIXES && codes.has(problem.code) && (await attempt(problem, isGone)))
        [problems, index] = [after, -1];
    }

    if (made.length === 0) return undefined;
    const texts = others.map(({ url, source, result }) => ({ url, from: source!, to: result!.text }));
    // A catalog may lead a rule to a file outside the project, which is not ours to change.
    for (const { url } of texts)
      await new FileStore(project.root).locate(relative(project.root, fileURLToPath(url)));
    if (source.text !== original.text) texts.push({ url, from: original.text, to: source.text });
    try {
      await write(texts, sources);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      this.unwritable.add(file);
      for (const [problem] of made) this.tell(file, problem, `not fixed: ${error.message}`);
      return undefined;
    }
    for (const [problem, title] of made) this.tell(file, problem, `fixed: ${title}`);
    return others.length > 0 ? "others" : "own";
  }
}

/** All of them or none. The change of a file that keeps tracking on is tracked. Rejects with a `SetupError`. */
async function write(
  texts: readonly { url: string; from: string; to: string }[],
  { project, load }: Sources,
): Promise<void> {
  const writes: Replacement[] = [];
  for (const { url, from, to } of texts) {
    const path = shownPath(url);
    const expected = decodeXml(await readLimitedFile(path, path), { url }).codec.encode(from);
    const isTracked = keepsTracking(from);
    const author = isTracked ? (await project.reopened({ author: undefined })).author : undefined;
    const bytes = await withNewText(expected, to, { url, load, author, isTracked }).catch((error) => {
      throw new SetupError(`The change of ${path} cannot be tracked. ${causeOf(error)}`);
    });
    writes.push({ path, bytes, expected });
  }
  await replaceFiles(writes);
}
