/**
 * The topics and images that nothing uses.
 *
 * A file that one publication leaves out may serve another, or a filter that is not in force, or a map that
 * is ill-formed just now. So a file counts as used if its path is written in any other kind of file of the
 * project, or in a topic that is itself used. Texts are searched and not parsed, which errs towards silence.
 */
import {
  type Derived,
  type Files,
  type Publication,
  type ReferenceProblem,
  SourceFile,
} from "../assembly/index.ts";
import { addTo, cached, canonicalUrl, fileNameOf, resolveUrl, splitFragment } from "../base/index.ts";

const IMAGE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|tiff?|eps)$/i;
const TOPIC = /\.(dita|xml)$/i;
/** A framework names its icons and templates in ways of its own. */
const OF_FRAMEWORK = /(^|\/)frameworks\//;
/** Other files that may name a topic or an image. */
const USER = /\.(dita(map|val)|bookmap|x?html?|css|less|md|xslt?|ent)$/i;
/** An attribute's value, an entity's, CSS's `url()` or a link of Markdown. A comment matches too, to be passed over. */
const VALUE =
  /<!--[^]*?-->|(?:=|SYSTEM|ENTITY \S+)\s*(?:"([^"<]+)"|'([^'<]+)')|(?:url|])\(\s*["']?([^"')\n]+)/g;

/** The paths of topics and images in a text. */
interface Written {
  readonly paths: readonly (readonly [path: string, name: string])[];
  readonly hasOtherBase: boolean;
}

/** For a check that is run again. */
const searched = new WeakMap<Files, Map<string, Derived<Written>>>();

/** Those in the folders of these maps' files. */
export async function unusedFiles(
  publications: readonly Publication[],
  projectFiles: readonly string[],
): Promise<ReferenceProblem[]> {
  const urls = projectFiles.map(canonicalUrl);
  const { vocabulary, files } = publications[0]!;
  const folders = publications.map(({ members }) => commonFolder(members));
  const members = new Set(publications.flatMap((each) => each.members));
  const unused = new Set(urls.filter((url) => (TOPIC.test(url) || IMAGE.test(url)) && !members.has(url)));
  const suspects = new Set(
    [...unused].filter((url) =>
      folders.some((folder) => url.startsWith(folder) && !OF_FRAMEWORK.test(url.slice(folder.length))),
    ),
  );
  const byName = new Map<string, string[]>();
  for (const url of unused) addTo(byName, fileNameOf(url), url);

  async function isTopic(url: string): Promise<boolean> {
    const file = await files.xml(url);
    if (!(file instanceof SourceFile)) return /\.dita$/i.test(url);
    return (await file.type.vocabulary?.()) === vocabulary && !vocabulary.isPublication(file);
  }

  /** That of a member is at hand, and one that is not UTF-8 has to be read as XML. */
  async function textOf(url: string): Promise<string> {
    const text = members.has(url) ? undefined : await files.text(url);
    const file = typeof text === "string" ? undefined : await files.xml(url);
    return file instanceof SourceFile ? file.text : typeof text === "string" ? text : "";
  }

  const known: Map<string, Derived<Written>> = files.tracer.isOn
    ? cached(searched, files, () => new Map())
    : new Map();
  function writtenIn(url: string): Promise<Written> {
    if (known.get(url)?.isStale) known.delete(url);
    return cached(known, url, () => files.derive(async () => pathsIn(await textOf(url)))).value;
  }

  /** The list grows while it is walked. */
  async function follow(users: string[]): Promise<void> {
    for (const user of users) {
      if (suspects.size === 0) return;
      for (const url of filesNamedIn(await writtenIn(user), user, byName)) {
        suspects.delete(url);
        if (unused.delete(url) && /\.(dita|xml|svg)$/i.test(url)) users.push(url);
      }
    }
  }

  await follow([...members, ...urls.filter((url) => USER.test(url) && !members.has(url))]);
  for (const url of unused) {
    if (suspects.size === 0 || !/\.xml$/i.test(url) || (await isTopic(url))) continue;
    suspects.delete(url);
    await follow([url]);
  }
  return [...suspects].map((url) => ({
    url,
    line: 1,
    column: 1,
    severity: "warning",
    source: "reference",
    code: "unused-file",
    message: IMAGE.test(url) ? "No publication uses this image." : "No map uses this topic.",
  }));
}

function pathsIn(text: string): Written {
  const paths = [...text.matchAll(VALUE)].flatMap(([, double, single, bare]): Written["paths"] => {
    const [path] = splitFragment((double ?? single ?? bare ?? "").replaceAll("&amp;", "&").trim());
    return TOPIC.test(path) || IMAGE.test(path) ? [[path, fileNameOf(path.replace(/.*[;\\]/, ""))]] : [];
  });
  return { paths, hasOtherBase: text.includes("xml:base") };
}

/** Where `xml:base` or an entity hides the folder, every file of that name is meant. */
function filesNamedIn(
  { paths, hasOtherBase }: Written,
  base: string,
  byName: ReadonlyMap<string, string[]>,
): string[] {
  return paths.flatMap(([path, name]) => {
    const namesakes = byName.get(name);
    if (!namesakes && !path.includes(";")) return [];
    return hasOtherBase || /&\S+;/.test(path) ? (namesakes ?? []) : (resolveUrl(path, base) ?? []);
  });
}

function commonFolder(urls: readonly string[]): string {
  let folder = new URL(".", urls[0]).href;
  const top = new URL("/", folder).href;
  for (const url of urls)
    while (!url.startsWith(folder) && url.startsWith(top)) folder = new URL("..", folder).href;
  return folder;
}
