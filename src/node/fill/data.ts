/** Gets the data of one filling, from wherever it is, and runs the template's script on it. */
import { basename } from "node:path";
import { resolveUrl } from "../../base/index.ts";
import { serialize, type XPathNode } from "../../query/index.ts";
import {
  type DataOptions,
  type ParameterValues,
  readData,
  type Template,
  TemplateError,
  textOf,
  valueData,
  xmlData,
} from "../../template/index.ts";
import { type LoadResource, ResourceError, XmlError } from "../../xml/index.ts";
import { readLimitedFile, SetupError } from "../errors.ts";
import type { Project } from "../project.ts";
import { isPostgres, isSqlite, querySource } from "./sql.ts";

export interface DataRequest extends DataOptions {
  /** The path of a file, `postgres`, or a value as `JSON.parse` gives it. By default, the template's `t:data`. */
  readonly data?: string | object;
  readonly params?: ParameterValues;
}

export const isFile = (data: DataRequest["data"]): data is string =>
  typeof data === "string" && !isPostgres(data);

async function read(template: Template, request: DataRequest, load: LoadResource): Promise<XPathNode> {
  const { data } = request;
  const { root } = template.source;
  if (typeof data === "object") return valueData(data);
  if (data !== undefined && (isPostgres(data) || isSqlite(data)))
    return querySource(data, template, template.bind(request.params));
  if (data !== undefined) return readData(data, await readLimitedFile(data, data), request);
  const href = template.settings.data;
  if (href === undefined) throw new SetupError("Name the data, with --data. The template has no t:data.");
  const { bytes } = await load({ href, base: root.url }).catch((error) => {
    throw error instanceof ResourceError ? new TemplateError(error.message, root) : error;
  });
  return readData(basename(href), bytes, request);
}

/** The script gets those of the template's parameters that it declares. */
async function prepare(
  data: XPathNode,
  template: Template,
  request: DataRequest,
  project: Project,
): Promise<XPathNode> {
  const [{ runJob }, { languageOf, ScriptError }] = await Promise.all([
    import("../xslt/index.ts"),
    import("../../features/transform/job.ts"),
  ]);
  const { root } = template.source;
  const url = resolveUrl(template.settings.prepare!, root.url) ?? "";
  const values = [...template.bind(request.params)].map(([name, value]) => [
    name,
    value.map(textOf).join(""),
  ]);
  const sources = [{ url: `${root.url}.data.xml`, text: serialize([data]) }];
  try {
    const job = {
      language: languageOf(url),
      script: { url },
      optionalParameters: Object.fromEntries(values),
      sources,
      mode: "output",
    } as const;
    const [{ result, messages }] = (await runJob(project, job)) as [
      Awaited<ReturnType<typeof runJob>>[number],
    ];
    if (!result) throw new ScriptError(messages);
    return xmlData(result.text);
  } catch (error) {
    if (error instanceof ScriptError) throw new TemplateError(error.message, error.messages.at(-1)!);
    throw error instanceof XmlError
      ? new TemplateError(`The script's result is not XML. ${error.message}`, root)
      : error;
  }
}

export async function dataFor(
  template: Template,
  request: DataRequest,
  project: Project,
  load: LoadResource,
): Promise<XPathNode> {
  const data = await read(template, request, load);
  return template.settings.prepare === undefined ? data : prepare(data, template, request, project);
}
