import { fileNameOf, LineIndex } from "../base/index.ts";
import { decodeCss, loadStylesheet, type StyleProblem, type Stylesheet } from "../style/index.ts";
import { declaresTemplate, type LoadResource, type Problem, pseudoAttributes } from "../xml/index.ts";
import { builtInUrl, isBuiltIn, loadBuiltInStylesheet, sharedBuiltIns, withBuiltIns } from "./built-in.ts";
import type { StylesheetLink } from "./definition/definition.ts";
import { FixedVariables } from "./definition/own-format.ts";
import type { Framework } from "./framework.ts";
import type { Resolved, ResolveOptions } from "./resolve.ts";

/** A style of the framework's that the writer can choose. */
export interface StyleChoice {
  readonly title: string;
  /** Any number of these can be on, and one of the others. */
  readonly isLayer: boolean;
  readonly isOn: boolean;
}

export interface Stylesheets {
  /** The framework's, then the document's own. */
  readonly sheets: readonly Stylesheet[];
  readonly hasOwn: boolean;
  readonly choices: readonly StyleChoice[];
  /** The URLs of the files that they were read from, the built-in ones aside. */
  readonly files: readonly string[];
  readonly problems: readonly Problem[];
}

const loadOnce = sharedBuiltIns(async (url) => {
  const sheet = await loadBuiltInStylesheet(url);
  if (sheet.problems[0]) throw new Error(sheet.problems[0].message);
  return sheet;
});

/** `chosen` are titles. With no main style among them, the first applies. */
function styleChoices(links: readonly StylesheetLink[], chosen: readonly string[]): StyleChoice[] {
  const titled = links.filter(
    ({ title }, index) => title && links.findIndex((each) => each.title === title) === index,
  );
  const mains = titled.filter(({ alternate }) => !alternate);
  const main = mains.find(({ title }) => chosen.includes(title!)) ?? mains[0];
  return titled.map((link) => ({
    title: link.title!,
    isLayer: link.alternate === true,
    isOn: link.alternate ? chosen.includes(link.title!) : link === main,
  }));
}

export async function loadStylesheets(
  text: string,
  { sniffed, association }: Resolved,
  { url, load: loadFile }: ResolveOptions,
  chosen: readonly string[] = [],
): Promise<Stylesheets> {
  const files = new Set<string>();
  const load: LoadResource = async (request) => {
    const resource = await loadFile(request);
    files.add(resource.url);
    return resource;
  };
  const hrefs = sniffed.instructions
    .filter(({ target }) => target === "xml-stylesheet")
    .map(({ data }) => pseudoAttributes(data))
    .filter(({ href = "", type, alternate, media }) => {
      const isCss = type ? /^\s*text\/(css|less)\s*$/i.test(type) : /\.(css|less)$/i.test(href);
      return href && isCss && alternate !== "yes" && (!media || /all|screen|oxygen/.test(media));
    })
    .map(({ href }) => href!);
  const framework = association?.framework;
  const links = framework?.definition.stylesheets ?? [];
  const choices = styleChoices(links, chosen);
  const applying = links.filter(
    ({ title }) => !title || choices.some((each) => each.title === title && each.isOn),
  );
  const [ofFramework, own] = await Promise.all([
    Promise.all(applying.map(({ href }) => loadFrameworkSheet(href, framework!, load))),
    Promise.all(hrefs.map((href) => loadStylesheet({ href, base: url }, compilingLess(load)))),
  ]);

  const asProblem =
    (mention: string) =>
    (problem: StyleProblem): Problem => {
      const place =
        problem.url === url ? "" : `${fileNameOf(problem.url)}:${problem.line}:${problem.column}: `;
      const position = new LineIndex(text).locate(Math.max(text.indexOf(mention), 0));
      const severity = problem.isUndecodable ? "error" : "warning";
      return {
        ...position,
        severity,
        source: "reference",
        code: "bad-stylesheet",
        message: place + problem.message,
      };
    };
  const problems = [
    ...ofFramework.flatMap((sheet) => sheet.problems.map(asProblem(""))),
    ...own.flatMap((sheet, index) => sheet.problems.map(asProblem(hrefs[index]!))),
  ];
  const hasOwn = own.some(({ rules }) => rules.length > 0);
  const kept = hasOwn && !framework?.definition.mergesStylesheets ? [] : ofFramework;
  const ofTemplate =
    sniffed.root && declaresTemplate(sniffed.root)
      ? [await loadOnce(builtInUrl("template/template.css"))]
      : [];
  const sheets = [...kept, ...own, ...ofTemplate].filter(
    ({ rules, atRules }) => rules.length > 0 || atRules?.length,
  );
  return { sheets, hasOwn, choices, files: [...files], problems };
}

/** Never rejects for a user's file: what went wrong is in its `problems`. */
export function loadFrameworkSheet(
  href: string,
  framework: Framework,
  load: LoadResource,
): Promise<Stylesheet> {
  if (isBuiltIn(href)) return loadOnce(href);
  const owner = ownerOf(href, framework);
  const variables = new FixedVariables(owner.url, framework.definition.translations);
  const expanding: LoadResource = async (request) => {
    const resource = await withBuiltIns(load)(request);
    const text = decodeCss(resource);
    if (!text.includes("${")) return resource;
    // A translation stands inside a string.
    const expanded = variables.expand(text, (value) => value.replace(/["'\\]/g, "\\$&").replace(/\s+/g, " "));
    return { ...resource, bytes: encoded(expanded) };
  };
  return loadStylesheet({ href, base: owner.url }, compilingLess(expanding));
}

/** With a byte order mark, which overrules a `@charset` that no longer holds. */
const encoded = (css: string): Uint8Array => new TextEncoder().encode(`\uFEFF${css}`);

/** The framework that first named a stylesheet. */
function ownerOf(href: string, framework: Framework): Framework {
  const { base } = framework;
  return base?.definition.stylesheets.some((link) => link.href === href) ? ownerOf(href, base) : framework;
}

function compilingLess(load: LoadResource): LoadResource {
  return async (request) => {
    const resource = await load(request);
    if (!/\.less$/i.test(resource.url)) return resource;
    const { compileLess } = await import("./less.ts");
    return { url: resource.url, bytes: encoded(await compileLess(resource, load)) };
  };
}
