/**
 * Reads a DITA-OT project file, in XML, JSON or YAML. All three are first brought to the shape of the XML. Anything
 * that is not known is refused, since a filter that is passed over would let text out.
 */
import type { SourceElement } from "../../assembly/index.ts";
import { fileNameOf, resolveUrl } from "../../base/index.ts";
import { projectReferences } from "../../framework/index.ts";
import {
  decodeText,
  decodeXml,
  type LoadResource,
  normalizeLineEnds,
  ResourceError,
  XmlError,
} from "../../xml/index.ts";
import { type Deliverable, DeliverableError } from "./deliverable.ts";

interface Entry {
  readonly name: string;
  readonly values: ReadonlyMap<string, string>;
  readonly children: readonly Entry[];
  /** Of its file. */
  readonly url: string;
  /** Its file, with the line if that is known. */
  readonly place: string;
}

/** For each element, its attributes and then its children. */
const GRAMMAR = new Map(
  Object.entries({
    project: ["", "include deliverable context publication"],
    include: ["href", ""],
    deliverable: ["id name", "context output publication"],
    context: ["id idref name", "input profile"],
    input: ["href", ""],
    output: ["href", ""],
    profile: ["", "ditaval"],
    ditaval: ["href", ""],
    publication: ["id idref name transtype", "param profile"],
    param: ["name value href path", ""],
  }).map(([name, lists]) => [name, lists.map((list) => list.split(" "))]),
);

const FORMATS: readonly [RegExp, Deliverable["format"]][] = [
  [/^(x?html5?|webhelp(-responsive)?)$/, "html"],
  [/^pdf(2|-css-html5)?$/, "pdf"],
  [/^epub3?$/, "epub"],
  [/^docx$/, "docx"],
];

const FILTER_PARAMETERS = ["args.filter", "dita.input.valfile"];
/** The last two say where DITA-OT puts a stylesheet, which is ours to decide. */
const KNOWN_PARAMETERS = [
  ...FILTER_PARAMETERS,
  "args.css",
  "args.cssroot",
  "outputFile.base",
  "args.copycss",
  "args.csspath",
];

function fail({ place }: Pick<Entry, "place">, message: string): never {
  throw new DeliverableError(`${place}: ${message}`);
}

const named = (entries: readonly Entry[], name: string): Entry[] =>
  entries.flatMap(({ children }) => children.filter((child) => child.name === name));

const hrefOf = (entry: Entry): string =>
  resolveUrl(entry.values.get("href") ?? fail(entry, `"${entry.name}" needs an href.`), entry.url) ??
  fail(entry, "The href is no address.");

/** Outputs start from `outputUrl`, which ends in a slash. Rejects with a `DeliverableError`. */
export async function readProjectFile(
  url: string,
  outputUrl: string,
  load: LoadResource,
): Promise<Deliverable[]> {
  const projects: Entry[] = [];
  const urls = new Set([url]);
  for (const each of urls) {
    const project = checked(await entryAt(each, load));
    projects.push(project);
    for (const include of named([project], "include")) urls.add(hrefOf(include));
  }

  /** An entry, and then those that it takes the rest from. */
  function lineageOf(entry: Entry, earlier: readonly Entry[] = []): Entry[] {
    const idref = entry.values.get("idref");
    if (idref === undefined) return [...earlier, entry];
    const known = named([...projects, ...named(projects, "deliverable")], entry.name);
    const base = known.find((each) => each !== entry && each.values.get("id") === idref);
    if (!base) fail(entry, `There is no ${entry.name} with the id "${idref}".`);
    if (earlier.includes(base)) fail(entry, `The idref "${idref}" leads back here.`);
    return lineageOf(base, [...earlier, entry]);
  }

  return named(projects, "deliverable").map((entry) => {
    const [contexts, publications] = ["context", "publication"].map((name) => {
      const [own, second] = named([entry], name);
      return own && !second ? lineageOf(own) : fail(entry, `A deliverable needs one ${name}.`);
    });
    return deliverableOf(entry, contexts!, publications!, outputUrl);
  });
}

function deliverableOf(
  entry: Entry,
  contexts: Entry[],
  publications: Entry[],
  outputUrl: string,
): Deliverable {
  const inputs =
    contexts.map((each) => named([each], "input")).find((own) => own.length > 0) ??
    fail(entry, "Its context has no input.");
  const root = hrefOf(inputs[0]!);
  const transtype =
    publications.map(({ values }) => values.get("transtype")).find(Boolean) ??
    fail(entry, "Its publication has no transtype.");
  const format = FORMATS.find(([pattern]) => pattern.test(transtype))?.[1];
  const parameters = new Map(
    named(publications, "param")
      .toReversed()
      .map((each) => [each.values.get("name") ?? "", each]),
  );
  const valueOf = ({ values }: Entry): string =>
    values.get("value") ?? values.get("href") ?? values.get("path") ?? "";
  const fileOf = (each: Entry, path = valueOf(each), base = each.url): string =>
    resolveUrl(path, base) ?? path;
  const filters = [
    ...FILTER_PARAMETERS.flatMap((name) => parameters.get(name) ?? []).flatMap((each) =>
      valueOf(each)
        .split(/;|(?<!^file|\b[A-Za-z]):/)
        .map((path) => fileOf(each, path)),
    ),
    ...named(named([...publications, ...contexts], "profile"), "ditaval").map(hrefOf),
  ];
  const [css, cssRoot, base] = ["args.css", "args.cssroot", "outputFile.base"].map((name) =>
    parameters.get(name),
  );
  const stem = fileNameOf(root).replace(/\.[^.]*$/, "");
  const folder = (
    resolveUrl(named([entry], "output")[0]?.values.get("href") ?? ".", outputUrl) ?? outputUrl
  ).replace(/\/?$/, "/");
  const ignored = [...parameters.keys()].filter((name) => !KNOWN_PARAMETERS.includes(name)).sort();
  const refusal = !format
    ? `The transtype "${transtype}" is not one that Tagwright makes. It makes html5, pdf, docx and epub.`
    : inputs.length > 1 && "A deliverable can have only one input.";
  return {
    name: entry.values.get("id") ?? entry.values.get("name") ?? `${stem}-${transtype}`,
    root,
    format: format ?? "html",
    output:
      format === "html" || !format
        ? folder.slice(0, -1)
        : `${folder}${encodeURIComponent(base ? valueOf(base) : stem)}.${format}`,
    isSite: true,
    filters,
    stylesheets: css ? [fileOf(css, valueOf(css), cssRoot && fileOf(cssRoot).replace(/\/?$/, "/"))] : [],
    refusal: refusal ? `${entry.place}: ${refusal}` : undefined,
    warning:
      ignored.length > 0
        ? `${entry.place}: warning: These parameters are DITA-OT's own, and do nothing here: ${ignored.join(", ")}.`
        : undefined,
  };
}

async function entryAt(url: string, load: LoadResource): Promise<Entry> {
  const place = fileNameOf(url);
  try {
    const { bytes } = await load({ href: url, base: url });
    if (!/\.(json|ya?ml)$/i.test(url))
      return ofXml((await projectReferences(load).parse(url, decodeXml(bytes, { url }).text)).root);
    // JSON is YAML too.
    const document = (await import("yaml")).parseDocument(normalizeLineEnds(decodeText(bytes).text));
    const [error] = document.errors;
    if (error)
      fail({ place: `${place}:${error.linePos?.[0].line ?? 1}` }, error.message.replace(/ at line[^]*/, "."));
    return ofData("project", document.toJS(), url);
  } catch (error) {
    if (error instanceof XmlError) fail({ place: `${place}:${error.problem.line}` }, error.problem.message);
    throw error instanceof ResourceError ? new DeliverableError(error.message) : error;
  }
}

function ofXml(element: SourceElement): Entry {
  const { name, tag, place } = element;
  const attributes = tag.attributes.filter((each) => !/^xmlns$|:/.test(each.name));
  return {
    name,
    values: new Map(attributes.map((each) => [each.name, each.value])),
    children: element.elements.map(ofXml),
    url: place.url,
    place: `${fileNameOf(place.url)}:${place.line}`,
  };
}

/** A list has the plural of its elements' name, and a bare string is an `href`. */
function ofData(name: string, data: unknown, url: string): Entry {
  const entry = {
    name,
    values: new Map<string, string>(),
    children: [] as Entry[],
    url,
    place: fileNameOf(url),
  };
  if (typeof data !== "object" || data === null) entry.values.set("href", String(data ?? ""));
  else
    for (const [key, value] of Object.entries(data)) {
      const singular = key.replace(/s$/, "");
      if (GRAMMAR.has(singular))
        entry.children.push(...[value].flat().map((each) => ofData(singular, each, url)));
      else if (typeof value === "object" && value !== null)
        fail(entry, `"${key}" of a ${name} must be one value.`);
      else if (key !== "$schema") entry.values.set(key, String(value));
    }
  return entry;
}

function checked(entry: Entry, allowed: readonly string[] = ["project"]): Entry {
  if (!allowed.includes(entry.name))
    fail(entry, `"${entry.name}" does not belong here in a DITA-OT project file.`);
  const [attributes, children] = GRAMMAR.get(entry.name)!;
  const unknown = [...entry.values.keys()].find((name) => !attributes!.includes(name));
  if (unknown) fail(entry, `"${unknown}" is not a setting of a ${entry.name}.`);
  for (const child of entry.children) checked(child, children);
  return entry;
}
