/** `diff --tracked`: writes the new version again with the differences as tracked changes, ready to publish. */
import { existsSync, statSync } from "node:fs";
import { dirname, extname, join, relative, resolve } from "node:path";
import { encodable, readVersion, trackDifferences } from "../../diff/index.ts";
import { opened } from "../../model/index.ts";
import {
  isInside,
  pathNear,
  replaceFiles,
  type Replacement,
  resolveLinks,
  SetupError,
} from "../../node/index.ts";
import { formatTimestamp, type Stamp } from "../../review/index.ts";
import { sniff } from "../../xml/index.ts";
import {
  areSame,
  blaming,
  type Comparison,
  type FilePair,
  ignoringUnreadable,
  textOf,
} from "./comparison.ts";

export async function writeRedline(comparison: Comparison, output: string): Promise<void> {
  const { pairs, project } = comparison;
  const stamp = { author: project.author, timestamp: formatTimestamp(new Date()) };
  const files = new Map<string, Uint8Array>();
  for (const pair of pairs) files.set(pair.name, await redlineOf(comparison, pair, stamp));
  if (project.file && pairs.length > 1) await addResources(comparison, files);
  await replaceFiles(await placed(comparison, files, output));
}

/** A file that only the old version has is kept, since rejecting may bring back what refers to it. */
async function redlineOf(comparison: Comparison, pair: FilePair, stamp: Stamp): Promise<Uint8Array> {
  const { old, current } = pair;
  if (!current?.isXml || areSame(pair)) return (current ?? old)!.bytes;
  const now = textOf(current);
  const was = old ? textOf(old) : { ...now, text: emptied(now.text) };
  const dialect = await comparison.dialectOf(pair, now.text);
  if (old) blaming(old, () => readVersion(was.text, dialect));
  const { prologs, hasNewProlog, body } = blaming(current, () =>
    trackDifferences(was.text, now.text, stamp, dialect),
  );
  const needsNewProlog = hasNewProlog && !serves(prologs.old, prologs.current);
  const warn = (message: string): void => console.error(`${current.path}: warning: ${message}`);
  if (needsNewProlog)
    warn(
      "A change of the DOCTYPE cannot be tracked. The result has the new one, and rejecting will not bring back the old.",
    );
  else if (hasNewProlog)
    warn("Changes in or above the DOCTYPE cannot be tracked. The result has the old version of that part.");
  if ([was, now].some(({ text }) => /<\?oxy_(insert_start|delete|attributes)\s/.test(text)))
    warn("Changes that were pending already count as accepted.");
  const { codec } = needsNewProlog ? now : was;
  return blaming(current, () =>
    codec.encode(encodable((needsNewProlog ? prologs.current : prologs.old) + body, codec)),
  );
}

/** Whether the new content can stand under the old DOCTYPE: it is for the same root, and declares each entity that the new one does. */
function serves(old: string, current: string): boolean {
  const entitiesOf = (prolog: string): string[] =>
    Array.from(prolog.matchAll(/<!ENTITY\s+((?:%\s+)?\S+)/g), ([, name]) => name!);
  const declared = new Set(entitiesOf(old));
  return (
    sniff(old).doctype?.name === sniff(current).doctype?.name &&
    entitiesOf(current).every((name) => declared.has(name))
  );
}

/** What a new file is compared with, so that all that it says is inserted. */
function emptied(text: string): string {
  const { root, prologEnd } = sniff(text);
  return root ? `${text.slice(0, prologEnd)}${opened(root.raw)}</${root.name}>\n` : "";
}

/** The images and other files that the parts name, so that the result can be published where it is. */
async function addResources(
  { pairs, project, oldProject }: Comparison,
  files: Map<string, Uint8Array>,
): Promise<void> {
  for (const [side, { load, file: root }] of [
    ["current", project],
    ["old", oldProject],
  ] as const) {
    for (const file of pairs.flatMap((pair) => (pair[side]?.isXml ? pair[side] : []))) {
      for (const [, href] of textOf(file).text.matchAll(/["']([^"'<>:#?]+\.\w+)(?:#[^"']*)?["']/g)) {
        const url = new URL(href!, file.url);
        const path = pathNear(root!, url.href);
        if (path === undefined || path === root) continue;
        const name = relative(dirname(root!), path);
        if (files.has(name)) continue;
        const resource = await load({ href: url.href, base: file.url }).catch(ignoringUnreadable);
        if (resource) files.set(name, resource.bytes);
      }
    }
  }
}

/** Into a folder, or beside the file that takes the root's place. Nothing goes outside that folder, or over a part that was compared. */
async function placed(
  { pairs, project }: Comparison,
  files: ReadonlyMap<string, Uint8Array>,
  output: string,
): Promise<Replacement[]> {
  const isFolder =
    !project.file ||
    (statSync(output, { throwIfNoEntry: false })?.isDirectory() ??
      (files.size > 1 && extname(output) === ""));
  const home = project.file ? dirname(project.file) : project.root;
  let top = home;
  for (const name of files.keys()) while (!isInside(top, join(home, name))) top = dirname(top);
  const folder = isFolder ? join(output, relative(top, home)) : dirname(output);
  const inputs = new Map<string, Uint8Array>();
  for (const { path, bytes } of pairs.flatMap(({ old, current }) => [old ?? [], current ?? []].flat()))
    inputs.set(await resolveLinks(resolve(path)), bytes);

  const replacements: Replacement[] = [];
  for (const [name, bytes] of files) {
    const isNamed = !isFolder && name === pairs[0]!.name;
    const path = isNamed ? output : join(folder, name);
    const target = await resolveLinks(resolve(path));
    const input = inputs.get(target);
    if (!isNamed && (input ? Buffer.compare(input, bytes) === 0 : target === join(home, name))) continue;
    if (!isNamed && input)
      throw new SetupError(`That would overwrite ${path}, which is being compared. Give -o another folder.`);
    if (!isFolder && !isInside(folder, path))
      throw new SetupError(
        `The part ${name} lies outside the map's folder. Give -o a folder, and not a file.`,
      );
    // Only a second run finds files beside the one named that are its own.
    if (!isFolder && !isNamed && existsSync(path) && !existsSync(output))
      throw new SetupError(
        `That would overwrite ${path} with a part of the redline. Give -o another folder.`,
      );
    replacements.push({ path, bytes });
  }
  return replacements;
}
