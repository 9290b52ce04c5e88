/** The writer's code templates, which this browser keeps. */
import { type Outcome, questionsIn, type TagwrightDocument } from "../../editing/index.ts";
import { askText } from "../controls/index.ts";
import { Stored } from "../stored.ts";

export interface CodeTemplate {
  readonly name: string;
  readonly xml: string;
}

/** They suit any vocabulary, and show the variables in use. */
const STARTERS: readonly CodeTemplate[] = [
  { name: "today", xml: "${date(yyyy-MM-dd)}" },
  { name: "todo", xml: "<!-- TODO (${author.name}, ${date(yyyy-MM-dd)}): ${caret} -->" },
  { name: "quotes", xml: "“${selection}${caret}”" },
];

const stored = new Stored("tagwright.templates", 1);

export function loadTemplates(): readonly CodeTemplate[] {
  const { templates } = stored.read();
  if (!Array.isArray(templates)) return STARTERS;
  return templates.filter((each) => typeof each?.name === "string" && typeof each.xml === "string");
}

export function storeTemplates(templates: readonly CodeTemplate[]): void {
  stored.update({ templates });
}

/** First asks what the template wants to know. */
export async function applyTemplate(doc: TagwrightDocument, { name, xml }: CodeTemplate): Promise<Outcome> {
  const answers: Record<string, string> = {};
  for (const { message, defaultValue } of questionsIn(xml)) {
    const answer = await askText({ title: name, label: message, value: defaultValue, submit: "Insert" });
    if (answer === undefined) return undefined;
    answers[message] = answer;
  }
  return doc.run("template.insert", { xml, answers });
}
