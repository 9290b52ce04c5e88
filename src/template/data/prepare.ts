import { resolveUrl } from "../../base/index.ts";
import type { RunJob } from "../../features/transform/index.ts";
import { evaluating, serialize, type XPathNode } from "../../query/index.ts";
import { XmlError } from "../../xml/index.ts";
import { TemplateError } from "../errors.ts";
import { textOf } from "../language/expression.ts";
import type { ParameterValues } from "../language/parameters.ts";
import type { Template } from "../template.ts";
import { xmlData } from "./read.ts";

/** Runs the script that `t:prepare` names on the data. It gets those of the template's parameters that it declares. */
export async function prepared(
  data: XPathNode,
  template: Template,
  params: ParameterValues | undefined,
  runJob: RunJob,
): Promise<XPathNode> {
  const { languageOf, ScriptError } = await import("../../features/transform/job.ts");
  const { root } = template.source;
  const url = resolveUrl(template.settings.prepare!, root.url) ?? "";
  const values = [...template.bind(params)].map(([name, value]) => [name, value.map(textOf).join("")]);
  try {
    const [transformed] = await runJob({
      language: languageOf(url),
      script: { url },
      optionalParameters: Object.fromEntries(values),
      sources: [{ url: root.url, text: dataXml(data) }],
      mode: "output",
    });
    if (!transformed!.result) throw new ScriptError(transformed!.messages);
    return xmlData(transformed!.result.text);
  } catch (error) {
    if (error instanceof ScriptError) throw new TemplateError(error.message, error.messages.at(-1)!);
    throw error instanceof XmlError
      ? new TemplateError(`The script's result is not XML. ${error.message}`, root)
      : error;
  }
}

/** The data as a template sees it. */
export const dataXml = (data: XPathNode, indent = false): string =>
  evaluating("data", { extraMs: Infinity }, () => serialize([data], { indent }));
