import { realpathSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ConditionSet, References } from "../../assembly/index.ts";
import { addTo, canonicalUrl } from "../../base/index.ts";
import { type Inspection, inspectionOf, ProjectCheck, projectReferences } from "../../framework/index.ts";
import { conditionSetNamed, FileStore, filterAt, type Project, PublishedSources } from "../../node/index.ts";
import type { Problem } from "../../xml/index.ts";
import type { FileValidator, Sources } from "./file-validator.ts";
import type { FoundDocument } from "./find-documents.ts";

export interface PlannedFile {
  readonly file: string;
  problems(): Promise<Problem[]>;
}

export interface Filters {
  /** Paths. */
  readonly ditaval?: readonly string[];
  /** The name of a set in `tagwright.json`. */
  readonly conditions?: string;
}

/** A longer file may well refer to nothing, and then its tree would cost more than reading it again does otherwise. */
const SHORT_FILE_BYTES = 2 ** 19;

/** The files named, in their order, and then those that their references bring in. */
export async function planValidation(
  documents: readonly FoundDocument[],
  validator: FileValidator,
  filters: Filters = {},
  onStart: (file: string, index: number) => void = () => {},
): Promise<PlannedFile[]> {
  validator.shareRoots(documents.map(({ named }) => named));
  const projects = new Map<Sources, FoundDocument[]>();
  for (const document of documents) addTo(projects, await validator.sourcesOf(document), document);

  const urlOf = (document: FoundDocument): string => validator.urlOf(document);
  const named = new Map<FoundDocument, PlannedFile>();
  const listed = new Set(documents.map((document) => canonicalUrl(urlOf(document))));
  const reached: PlannedFile[] = [];
  let started = 0;
  for (const [sources, members] of projects) {
    let current: string | undefined;
    const isUnchecked = (url: string): boolean => !validator.schema && (url === current || !listed.has(url));
    const references = projectReferences(sources.load, sources.store, isUnchecked);
    const inspections = new Map<string, Inspection>();
    for (const document of members) {
      onStart(document.file, started++);
      current = canonicalUrl(urlOf(document));
      const isShared = !validator.schema && isShort(document.file);
      const shared = isShared ? await inspectAsRead(current, references) : undefined;
      inspections.set(urlOf(document), shared ?? (await validator.inspect(document)));
    }
    current = undefined;
    const check = await ProjectCheck.of(
      references,
      inspections,
      { ...sources, schema: validator.schema },
      {
        conditionSets: await conditionSetsFor(filters, sources.project),
        projectFiles: () => filesUnder(sources.project.root),
      },
    );
    for (const document of members)
      named.set(document, { file: document.file, problems: () => check.problemsOf(urlOf(document)) });
    const folder = dirname(members[0]!.file);
    for (const url of [...new Set([...check.reached, ...check.unused])].filter((each) => !listed.has(each))) {
      listed.add(url);
      const file = join(folder, relative(realpathSync.native(folder), fileURLToPath(url)));
      reached.push({ file, problems: () => check.problemsOf(url) });
    }
  }
  return [...documents.map((document) => named.get(document)!), ...reached];
}

function isShort(file: string): boolean {
  try {
    return statSync(file).size < SHORT_FILE_BYTES;
  } catch {
    return false;
  }
}

/** Checks a file in the reading that builds its tree. Undefined for one that takes more, as an ill-formed one does. */
async function inspectAsRead(url: string, references: References): Promise<Inspection | undefined> {
  const file = await references.file(url);
  if (file?.url !== url) return undefined;
  const inspection = inspectionOf(file);
  // Thousands of articles need not stay in memory, as topics must for their maps.
  if (!inspection?.mayRefer && !(await file.type.vocabulary?.())?.rootNames) references.changed(url);
  return inspection;
}

async function conditionSetsFor(
  { ditaval = [], conditions }: Filters,
  project: Project,
): Promise<ConditionSet[]> {
  const { load } = new PublishedSources(project, ditaval);
  const sets = conditions === undefined ? [] : [await conditionSetNamed(conditions, project.root)];
  for (const path of new Set(ditaval)) sets.push({ ...(await filterAt(path, load)), name: path });
  return sets;
}

async function filesUnder(root: string): Promise<string[]> {
  const paths = await new FileStore(root).listFiles();
  return paths.map((path) => pathToFileURL(join(root, path)).href);
}
