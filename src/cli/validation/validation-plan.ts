import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ConditionSet } from "../../assembly/index.ts";
import { addTo, canonicalUrl } from "../../base/index.ts";
import { type Inspection, ProjectCheck, projectReferences } from "../../framework/index.ts";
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

const pathOf = (file: string): string => join(realpathSync.native(dirname(resolve(file))), basename(file));
const urlOf = ({ file }: FoundDocument): string => pathToFileURL(pathOf(file)).href;

/** The files named, in their order, and then those that their references bring in. */
export async function planValidation(
  documents: readonly FoundDocument[],
  validator: FileValidator,
  filters: Filters = {},
  onStart: (file: string, index: number) => void = () => {},
): Promise<PlannedFile[]> {
  validator.shareRoots(documents.map(({ named }) => named));
  const projects = new Map<Sources, FoundDocument[]>();
  const alone = new Map<FoundDocument, Inspection>();
  for (const [index, document] of documents.entries()) {
    onStart(document.file, index);
    addTo(projects, await validator.sourcesOf(document), document);
    alone.set(document, await validator.inspect(document));
  }

  const named = new Map<FoundDocument, PlannedFile>();
  const listed = new Set(documents.map((document) => canonicalUrl(urlOf(document))));
  const reached: PlannedFile[] = [];
  for (const [sources, members] of projects) {
    const isUnchecked = (url: string): boolean => !validator.schema && !listed.has(url);
    const references = projectReferences(sources.load, sources.store, isUnchecked);
    const inspections = new Map(members.map((document) => [urlOf(document), alone.get(document)!]));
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
