/** Code templates: XML with `${variables}`, which are spelt as in Oxygen XML. */
import { escapeText } from "../../xml/index.ts";
import type { Edit } from "../edit.ts";
import { copyRange, parsePasted, paste } from "../handlers/clipboard.ts";
import { withUnusedIds } from "../ids.ts";
import { nearestLine } from "../navigation.ts";
import { refuse } from "../refusal.ts";
import { isParagraph } from "../rules.ts";
import { textRuns } from "./selected.ts";

const VARIABLE = /\$\{([\w.]+)(?:\(((?:'[^']*'|[^'}])*)\))?\}/g;

/** Stands for the caret while the template finds its place. Unicode sets it aside for such use. */
const CARET = "\ufdd0";

export interface TemplateQuestion {
  readonly message: string;
  readonly defaultValue: string;
}

function questionOf(argument = ""): TemplateQuestion {
  const quoted = Array.from(argument.matchAll(/'([^']*)'/g), (match) => match[1]!);
  return { message: quoted[0] ?? argument, defaultValue: quoted.length > 1 ? quoted.at(-1)! : "" };
}

/** What the template's `${ask('message', type, 'default')}` variables want to know, each once. */
export function questionsIn(template: string): TemplateQuestion[] {
  const asked = [...template.matchAll(VARIABLE)].filter((match) => match[1] === "ask");
  const questions = asked.map((match) => questionOf(match[2]));
  return questions.filter(
    (one, index) => questions.findIndex(({ message }) => message === one.message) === index,
  );
}

function formatDate(date: Date, pattern = "yyyy-MM-dd"): string {
  const fields: Record<string, number> = {
    y: date.getFullYear(),
    M: date.getMonth() + 1,
    d: date.getDate(),
    H: date.getHours(),
    m: date.getMinutes(),
    s: date.getSeconds(),
  };
  return pattern.replace(/'([^']*)'|([yMdHms])\2*/g, (field, literal?: string, letter?: string) => {
    if (literal !== undefined) return literal;
    if (letter === "M" && field.length > 2)
      return date.toLocaleString("en", { month: field.length > 3 ? "long" : "short" });
    return String(fields[letter!]! % (field === "yy" ? 100 : Infinity)).padStart(field.length, "0");
  });
}

export interface TemplateValues {
  readonly author: string;
  /** By message. A question with no answer takes its default. */
  readonly answers: Readonly<Record<string, string>>;
}

function expand(edit: Edit, template: string, { author, answers }: TemplateValues): string {
  const fileName = decodeURIComponent(edit.context.url.split("/").at(-1)!);
  const now = new Date();
  const texts = new Map<string, (argument?: string) => string>([
    ["date", (pattern) => formatDate(now, pattern)],
    ["timeStamp", () => String(now.getTime())],
    ["uuid", () => crypto.randomUUID()],
    ["id", () => `id_${crypto.randomUUID().slice(0, 8)}`],
    ["cfne", () => fileName],
    ["cfn", () => fileName.replace(/\.[^.]*$/, "")],
    ["author.name", () => author],
    ["ask", (argument) => answers[questionOf(argument).message] ?? questionOf(argument).defaultValue],
  ]);
  return template.replace(VARIABLE, (written, name: string, argument: string | undefined, at: number) => {
    const before = template.slice(0, at);
    const isInRawText = /<!--(?![^]*-->)|<!\[CDATA\[(?![^]*\]\]>)/.test(before);
    const isInTag = !isInRawText && /<[^>]*$/.test(before);
    if (name === "caret") return isInTag ? "" : CARET;
    const selected = name === "selection" ? copyRange(edit.root, edit.selection) : undefined;
    if (selected && !isInTag && !isInRawText) return selected.xml ?? "";
    const text = selected?.text ?? texts.get(name)?.(argument);
    // Code in a template may well hold `${…}` of its own.
    if (text === undefined) return written;
    if (isInRawText) return text;
    return isInTag ? escapeText(text).replaceAll('"', "&quot;").replaceAll("'", "&apos;") : escapeText(text);
  });
}

/** An empty paragraph gives way to blocks, even one that could hold them. */
function place(edit: Edit, xml: string): void {
  const { parent } = edit.caret;
  const givesWay =
    parent.isEmpty && isParagraph(parent, edit.context.rules) && parent.tag.attributes.length === 0;
  const replaceParent = (): void => {
    edit.remove(parent.pos, parent.end);
    const outer = edit.at(parent.pos).parent;
    const content = withUnusedIds(edit.root, edit.context, parsePasted(edit, xml, outer), outer.scope);
    const end = edit.insert(parent.pos, content);
    if (!edit.at(parent.pos).after?.style.isBlock) refuse("Only a block takes the place of a paragraph.");
    edit.select(nearestLine(edit.root, end, -1));
  };
  edit.firstOf([...(givesWay ? [replaceParent] : []), () => paste(edit, { xml })]);
}

/** Replaces the selection by a template, which finds its place as a paste does. */
export function insertTemplate(edit: Edit, template: string, values: TemplateValues): void {
  const [first, ...rest] = expand(edit, template, values).split(CARET);
  const withCaret = (): void => {
    const old = edit.root.node.content;
    place(edit, first + CARET + rest.join(""));
    const { content } = edit.root.node;
    const from = old.findDiffStart(content)!;
    const to = Math.max(old.findDiffEnd(content)!.b, from + content.size - old.size);
    const run = textRuns(edit, { from, to }, true).find(({ text }) => text.includes(CARET));
    if (!run) refuse("The caret has no place in this template.");
    const pos = run.from + run.text.indexOf(CARET);
    edit.remove(pos, pos + 1);
    edit.select(pos);
  };
  const plainly = (): void => place(edit, first + rest.join(""));
  edit.firstOf(rest.length > 0 ? [withCaret, plainly] : [plainly]);
}
