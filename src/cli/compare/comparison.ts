/** Two files, folders, maps or books, as pairs of files. */
import { readdir } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { type Dialect, differencesBetween, readVersion } from "../../diff/index.ts";
import { dialectOf, documentNames, filesOf, projectReferences, SchemaStore } from "../../framework/index.ts";
import {
  openProject,
  pathNear,
  type Project,
  type ProjectOptions,
  readLimitedFile,
  SetupError,
} from "../../node/index.ts";
import { type Codec, decodeXml, type LoadResource, ResourceError, XmlError } from "../../xml/index.ts";
import { formatProblem } from "../common.ts";
import type { FileReport } from "./report.ts";

export interface ComparedFile {
  /** As the user would name it. */
  readonly path: string;
  readonly url: string;
  readonly bytes: Uint8Array;
  readonly isXml: boolean;
}

/** At least one of the two is there. `name` leads to it from the folder, or from that of the map or book. */
export interface FilePair {
  readonly name: string;
  readonly old?: ComparedFile;
  readonly current?: ComparedFile;
}

/** A file that is not well-formed. The message names it, with the line. */
export class Unreadable extends SetupError {}

export function blaming<Result>({ path }: Pick<ComparedFile, "path">, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof XmlError ? new Unreadable(formatProblem(path, error.problem)) : error;
  }
}

export const textOf = (file: Pick<ComparedFile, "path" | "bytes">): { text: string; codec: Codec } =>
  blaming(file, () => decodeXml(file.bytes));

/** A DOCTYPE that is ill-formed gives no dialect, and reading the file then says what is wrong. */
export async function dialectFor(
  text: string,
  sources: { url: string; load: LoadResource; store?: SchemaStore },
): Promise<Dialect> {
  try {
    return (await dialectOf(text, sources)).dialect;
  } catch (error) {
    if (error instanceof XmlError) return {};
    throw error;
  }
}

export const areSame = ({ old, current }: FilePair): boolean =>
  !!old && !!current && Buffer.compare(old.bytes, current.bytes) === 0;

export class Comparison {
  private readonly store: SchemaStore;

  private constructor(
    /** That of the new version. */
    readonly project: Project,
    readonly oldProject: Project,
    /** For a map or a book, the first is its root. */
    readonly pairs: readonly FilePair[],
  ) {
    this.store = new SchemaStore(project.load);
  }

  static async open(oldPath: string, newPath: string, options: ProjectOptions): Promise<Comparison> {
    const [old, current] = [
      await openProject(oldPath, { ...options, author: "" }),
      await openProject(newPath, options),
    ];
    if (!old.file !== !current.file)
      throw new SetupError("Compare a file with a file, or a folder with a folder.");
    const rootName = basename(newPath);
    const list = (path: string, project: Project): Promise<Map<string, ComparedFile>> =>
      project.file ? partsOf(path, project, rootName) : filesUnder(path, project);
    const [olds, news] = [await list(oldPath, old), await list(newPath, current)];
    const names = [...new Set([...news.keys(), ...olds.keys()])];
    const pairs = (current.file ? names : names.sort()).map((name) => ({
      name,
      old: olds.get(name),
      current: news.get(name),
    }));
    return new Comparison(current, old, pairs);
  }

  dialectOf({ current, old }: FilePair, text: string): Promise<Dialect> {
    return dialectFor(text, { url: (current ?? old)!.url, load: this.project.load, store: this.store });
  }

  /** Of the files that differ. */
  async reports(): Promise<FileReport[]> {
    const reports: FileReport[] = [];
    for (const pair of this.pairs.filter((each) => !areSame(each))) {
      const { old, current } = pair;
      const status = !old ? "added" : !current ? "removed" : "changed";
      const report = {
        file: (current ?? old)!.path,
        oldFile: current && old?.path,
        status,
        differences: [],
      } as const;
      try {
        const differences = old && current?.isXml ? await this.differencesIn(pair) : undefined;
        if (differences?.length !== 0) reports.push({ ...report, differences: differences ?? [] });
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        reports.push({ ...report, problem: error.message });
      }
    }
    return reports;
  }

  private async differencesIn(pair: FilePair): Promise<FileReport["differences"]> {
    const files = [pair.old!, pair.current!];
    const texts = files.map((file) => textOf(file).text);
    const dialect = await this.dialectOf(pair, texts[1]!);
    const [old, current] = files.map((file, index) =>
      blaming(file, () => readVersion(texts[index]!, dialect)),
    );
    return differencesBetween(old!, current!);
  }
}

/** Without hidden files, links and dependencies. */
async function filesUnder(top: string, { load }: Project): Promise<Map<string, ComparedFile>> {
  const names = await documentNames(load);
  const files = new Map<string, ComparedFile>();
  const folders = [top];
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.push(path);
      if (!entry.isFile()) continue;
      const bytes = await readLimitedFile(path, path);
      files.set(relative(top, path), { path, url: pathToFileURL(path).href, bytes, isXml: names.test(path) });
    }
  }
  return files;
}

/** What could make a file pull in others. Most topics and books have none, and need not be assembled. */
const SIGN_OF_PARTS = /(?:href(?<!xlink:href)|keyref)\s*=|<!ENTITY|\0/;

/** The file, under the name `rootName`, and those that it is the map or the book of, with all that they reuse and show. */
async function partsOf(
  path: string,
  { file, load }: Project,
  rootName: string,
): Promise<Map<string, ComparedFile>> {
  const [url, bytes] = [pathToFileURL(file!).href, await readLimitedFile(file!, path)];
  const files = new Map<string, ComparedFile>([[rootName, { path, url, bytes, isXml: true }]]);
  // A search of the bytes mostly spares making a text of them.
  const mayHaveSign = ["href", "keyref", "!ENTITY", "\0"].some((word) => bytes.includes(word));
  if (!mayHaveSign || !SIGN_OF_PARTS.test(bytes.toString("latin1"))) return files;
  const publication = await projectReferences(load).publication(url).catch(ignoringUnreadable);
  if (!publication) return files;
  const parts = await filesOf(publication);
  const { uses, attachments } = parts.length > 1 ? await publication.survey() : {};
  const documents = new Set([...parts, ...Array.from(uses?.keys() ?? [], (each) => each.url)]);
  const converted = [...(uses?.keys() ?? [])].flatMap((each) => (each.converted ? each.url : []));
  for (const part of new Set([...documents, ...(attachments ?? [])])) {
    const place = pathNear(file!, part);
    if (part === publication.root.url || place === undefined) continue;
    const name = relative(dirname(file!), place);
    const resource = await load({ href: part, base: url }).catch(ignoringUnreadable);
    const isXml = documents.has(part) && !converted.includes(part);
    if (resource)
      files.set(name, { path: join(dirname(path), name), url: part, bytes: resource.bytes, isXml });
  }
  return files;
}

/** A part that is missing is not there to compare, and a root that is ill-formed is reported when it is read. */
export function ignoringUnreadable(error: unknown): undefined {
  if (!(error instanceof XmlError || error instanceof ResourceError)) throw error;
}
