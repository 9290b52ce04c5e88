/** Gets the data of one filling, from wherever it is, and runs the template's script on it. */
import { basename } from "node:path";
import type { XPathNode } from "../../query/index.ts";
import {
  type DataOptions,
  type ParameterValues,
  prepared,
  readData,
  type Template,
  TemplateError,
  valueData,
} from "../../template/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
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

export async function dataFor(
  template: Template,
  request: DataRequest,
  project: Project,
  load: LoadResource,
): Promise<XPathNode> {
  const data = await read(template, request, load);
  return template.settings.prepare === undefined
    ? data
    : prepared(data, template, request.params, async (job) =>
        (await import("../xslt/index.ts")).runJob(project, job),
      );
}
