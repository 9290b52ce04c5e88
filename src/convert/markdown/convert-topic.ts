/** A Markdown topic of a project as a file of XML that says just what it did. */
import {
  type FileUpdate,
  type Move,
  planMoving,
  type PlannedFiles,
  problemsInSource,
  type References,
  type SourceFile,
  type TextEdit,
  type UpdatePlan,
} from "../../assembly/index.ts";
import { canonicalUrl, LineIndex, resolveUrl, splitFragment } from "../../base/index.ts";
import { FIRST_TAG, rebased } from "../../features/paste/index.ts";
import { validateDocument } from "../../framework/index.ts";
import { writtenAttributes } from "../../model/index.ts";
import { escapeAttribute, expandCharacters, type LoadResource } from "../../xml/index.ts";
import { ImportError } from "../errors.ts";

export interface ConvertedTopic {
  readonly xml: string;
  /** What was not carried over. */
  readonly report: readonly string[];
}

/**
 * For a file at `to`. Only a map says which dialect a topic is in, so those among `urls` are read first. Rejects with
 * an `ImportError` if the topic has an error of its own.
 */
export async function convertTopic(
  references: References,
  load: LoadResource,
  { from, to, urls }: { readonly from: string; readonly to: string; readonly urls: readonly string[] },
): Promise<ConvertedTopic> {
  await references.roots(urls);
  const file = await references.read(from);
  if (typeof file !== "object" || !file.converted)
    throw new ImportError(typeof file === "string" ? file : "It is not Markdown.");
  const problems = problemsInSource(
    file.converted,
    file.text,
    await validateDocument(file.xml, { url: from, load }),
  );
  const fault = problems.find(({ severity, source }) => severity === "error" && source !== "schematron");
  if (fault) throw new ImportError(`Line ${fault.line}: ${fault.message}`);
  const report = problems
    .filter(({ code }) => code === "bad-syntax")
    .map(({ line, message }) => `Line ${line}: ${message}`);
  if (/<!--/.test(file.text.replace(/(`+)[^]*?\1/g, ""))) report.push("Its comments are left out.");
  return { xml: readdressed(file, to), report };
}

/** Text is escaped, so each `<` starts a tag. An address in the topic's own file leads to the new one. */
function readdressed({ xml, url }: SourceFile, to: string): string {
  const moved = (address: string): string => {
    const [path, fragment] = splitFragment(address);
    if (resolveUrl(path, url) !== url) return rebased(address, url, canonicalUrl(to));
    return fragment ? `#${fragment}` : to.replace(/.*\//, "");
  };
  return xml.replace(/<\w(?:[^>"]|"[^"]*")*>/g, (tag) =>
    tag.replace(/(?<= (?:href|conref|conrefend)=")[^"]+/g, (address) =>
      escapeAttribute(moved(expandCharacters(address))),
    ),
  );
}

/** What points the references in other files at a converted topic. */
export async function planConversion(
  references: References,
  files: PlannedFiles,
  move: Move,
): Promise<UpdatePlan> {
  const [plan, unsaved] = [await planMoving(references, files, move), await files.unsaved()];
  const isOther = ({ url }: { url: string }): boolean => url !== move.from;
  const updated = (updates: readonly FileUpdate[], version: "text" | "savedText"): Promise<FileUpdate[]> =>
    Promise.all(
      updates.filter(isOther).map(async (update) => {
        const file = await references.read(update.url);
        const text = unsaved.find(({ url }) => url === update.url)?.[version];
        return withFormat(update, text ?? (typeof file === "object" ? file.text : ""), "dita");
      }),
    );
  return {
    files: await updated(plan.files, "text"),
    saved: await updated(plan.saved ?? [], "savedText"),
    unchanged: plan.unchanged.filter(isOther),
    unread: plan.unread?.filter(isOther),
  };
}

/** Adds to the edits that give a converted topic its new name: each of those tags that states a format now states this one. */
function withFormat({ url, edits }: FileUpdate, text: string, format: string): FileUpdate {
  const added = edits.flatMap((edit): TextEdit[] => {
    const start = text.lastIndexOf("<", edit.from);
    const tag = FIRST_TAG.exec(text.slice(start))?.[0];
    const written =
      tag && start + tag.length > edit.to && writtenAttributes(tag).find(({ name }) => name === "format");
    if (!written) return [];
    const [from, to] = [start + written.valueStart, start + written.end - 1];
    const before = text.slice(from, to);
    const heirs =
      before.toLowerCase() === "mdita" && !tag.endsWith("/>") ? heirsOfFormat(text, start + tag.length) : [];
    return [
      { ...edit, from, to, before, after: format },
      ...heirs
        .filter(([open, end]) => !edits.some((each) => open < each.from && each.from < end))
        .map(([, end]) => ({
          ...new LineIndex(text).locate(end),
          from: end,
          to: end,
          before: "",
          after: ` format="${before}"`,
        })),
    ];
  });
  const all = new Map([...edits, ...added].map((edit) => [edit.from, edit]));
  return { url, edits: [...all.values()].sort((a, b) => a.from - b.from) };
}

const MARKUP = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>|<(\/?)(?:[^>"']|"[^"]*"|'[^']*')*>/g;

/**
 * The references to Markdown that take their dialect from the element whose content starts at `offset`, and so must
 * now state it. Each is given from its start to the end of its attributes.
 */
function heirsOfFormat(text: string, offset: number): [start: number, end: number][] {
  const heirs: [number, number][] = [];
  /** For each open element, whether the format reaches its content. */
  const reaches = [true];
  for (const { 0: tag, 1: slash, index } of text.slice(offset).matchAll(MARKUP)) {
    if (slash) reaches.pop();
    if (reaches.length === 0) break;
    if (slash !== "") continue;
    const attributes = writtenAttributes(tag);
    const inherits = reaches.at(-1)! && !attributes.some(({ name }) => name === "format");
    const href = attributes.find(({ name }) => name === "href");
    const isHeir =
      inherits && !!href && /\.(md|markdown)(#|$)/i.test(tag.slice(href.valueStart, href.end - 1));
    if (isHeir) heirs.push([offset + index, offset + index + attributes.at(-1)!.end]);
    if (!tag.endsWith("/>")) reaches.push(inherits);
  }
  return heirs;
}
