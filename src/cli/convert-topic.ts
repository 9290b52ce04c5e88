/** Markdown that is to be one DITA file is a topic, with its keys and its reuse. */
import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { canonicalUrl } from "../base/index.ts";
import { convertTopic, type Imported, planConversion } from "../convert/index.ts";
import { documentNames, projectReferences, rewriteFile } from "../framework/index.ts";
import { FileStore, type Project, type Replacement, shownPath } from "../node/index.ts";

export interface Converted extends Imported {
  /** The files that refer to the topic, to be written together with it. */
  readonly updates: readonly Replacement[];
  readonly notes: readonly string[];
}

const urlOf = (path: string): string => canonicalUrl(pathToFileURL(path).href);

/** Beside the Markdown it takes that file's place in the project. Anywhere else it is a copy. */
export async function convertedTopic(
  { file, root, load, author }: Project,
  output: string,
): Promise<Converted> {
  const paths = statSync(root).isDirectory() ? await new FileStore(root).listFiles() : [];
  const urlsOf = (names: RegExp): string[] =>
    paths.filter((path) => names.test(path)).map((path) => urlOf(join(root, path)));
  const [references, move] = [projectReferences(load), { from: urlOf(file!), to: canonicalUrl(output) }];
  const { xml, report } = await convertTopic(references, load, {
    ...move,
    urls: urlsOf(/\.(ditamap|bookmap)$/i),
  });
  const documents = { urls: async () => urlsOf(await documentNames(load)), unsaved: async () => [] };
  const plan = await planConversion(references, documents, move);
  const changed = dirname(fileURLToPath(output)) === dirname(file!) ? plan.files : [];
  const updates = await Promise.all(
    changed.map(async ({ url, edits }) => {
      const [path, rewrite] = [shownPath(url), { editsFor: () => edits, trackedAs: undefined }];
      const expected = await readFile(path);
      return { path, expected, bytes: await rewriteFile(expected, rewrite, { url, author, load }) };
    }),
  );
  const left = [...plan.files.slice(changed.length), ...plan.unchanged, ...(plan.unread ?? [])];
  const notes = [
    ...updates.map(({ path }) => `${path} now refers to it.`),
    ...new Set(left.map(({ url }) => `${shownPath(url)} still refers to the Markdown.`)),
  ];
  return { files: [{ url: output, bytes: new TextEncoder().encode(xml) }], report, updates, notes };
}
