import { loadStylesheet, type Stylesheet } from "../style/index.ts";
import { LineIndex, type Problem, pseudoAttributes } from "../xml/index.ts";
import { loadBuiltIn, sharedBuiltIns } from "./built-in.ts";
import type { Resolved, ResolveOptions } from "./resolve.ts";

export interface Stylesheets {
  /** The framework's, then the document's own. */
  readonly sheets: readonly Stylesheet[];
  readonly hasOwn: boolean;
  readonly problems: readonly Problem[];
}

const loadOnce = sharedBuiltIns(async (url) => {
  const sheet = await loadStylesheet({ href: url, base: url }, loadBuiltIn);
  if (sheet.problems[0]) throw new Error(sheet.problems[0].message);
  return sheet;
});

export async function loadStylesheets(
  text: string,
  { sniffed, association }: Resolved,
  { url, load }: ResolveOptions,
): Promise<Stylesheets> {
  const hrefs = sniffed.instructions
    .filter(({ target }) => target === "xml-stylesheet")
    .map(({ data }) => pseudoAttributes(data))
    .filter(({ href = "", type, alternate, media }) => {
      const isCss = type ? type.trim().toLowerCase() === "text/css" : /\.css$/i.test(href);
      return href && isCss && alternate !== "yes" && (!media || /all|screen|oxygen/.test(media));
    })
    .map(({ href }) => href!);
  const [builtIn, own] = await Promise.all([
    Promise.all(
      association?.type.stylesheets.map((path) => loadOnce(new URL(path, association.framework.url).href)) ??
        [],
    ),
    Promise.all(hrefs.map((href) => loadStylesheet({ href, base: url }, load))),
  ]);
  const problems = own.flatMap((sheet, index) =>
    sheet.problems.map((problem): Problem => {
      const place =
        problem.url === url ? "" : `${problem.url.replace(/.*\//, "")}:${problem.line}:${problem.column}: `;
      const mention = new LineIndex(text).locate(Math.max(text.indexOf(hrefs[index]!), 0));
      return { ...mention, severity: "warning", source: "reference", message: place + problem.message };
    }),
  );
  const usable = own.filter(({ rules }) => rules.length > 0);
  return { sheets: [...builtIn, ...usable], hasOwn: usable.length > 0, problems };
}
