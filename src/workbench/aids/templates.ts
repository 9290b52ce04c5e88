/** The writer's code templates, which this browser keeps. */
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { Stored } from "../stored.ts";

export interface CodeTemplate {
  readonly name: string;
  readonly xml: string;
}

/** They suit any vocabulary, and show the variables in use. */
const STARTERS: readonly CodeTemplate[] = [
  { name: "today", xml: "${date(yyyy-MM-dd)}" },
  { name: "todo", xml: "<!-- TODO ${date(yyyy-MM-dd)}: ${caret} -->" },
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

export const applyTemplate = (doc: TagwrightDocument, { name, xml }: CodeTemplate): Promise<Outcome> =>
  doc.run("template.insert", { xml, title: name });
