import { getHeapStatistics } from "node:v8";
import { exceed } from "../../base/index.ts";
import {
  type JobFile,
  type JobOptions,
  ScriptError,
  type TransformJob,
} from "../../features/transform/index.ts";
import {
  FlatDocument,
  type Message,
  messageOf,
  messagesAt,
  type Output,
  patch,
  PatchError,
  plainXml,
  type Transformed,
} from "../../patch/index.ts";
import { loadXQuery } from "../../query/index.ts";
import { ResourceError, XmlError } from "../../xml/index.ts";
import type { Project } from "../project.ts";
import { type Limits, XSLT_LIMITS } from "./sandbox-process.ts";
import { ScriptFiles } from "./script-files.ts";
import { Stylesheet } from "./stylesheet.ts";

/** A script of either language that is ready to run. */
interface Script {
  readonly stripsSpace: boolean;
  /** Undefined if it does not say. */
  readonly parameterNames?: readonly string[];
  run(source: FlatDocument): Promise<Ran>;
  close(): void;
}

interface Ran {
  readonly result: Output;
  readonly further?: readonly Output[];
  readonly messages?: readonly Message[];
  /** The result is the source, changed. */
  readonly isUpdate?: boolean;
}

interface RunOptions extends JobOptions {
  readonly limits?: Limits;
  /** The user named the script, and not the project. From outside the root, it may then include the modules beside it. */
  readonly isUsersOwn?: boolean;
}

/** Writes nothing. Rejects with a `ScriptError`, or with the signal's reason. */
export async function runJob(
  project: Project,
  job: TransformJob,
  { signal, onStart, limits = XSLT_LIMITS, isUsersOwn = false }: RunOptions = {},
): Promise<Transformed[]> {
  const files = new ScriptFiles(project, job.script, job.sources, isUsersOwn);
  const script = await (job.language === "xslt"
    ? stylesheetOf(job, files, limits, signal)
    : queryOf(job, files, limits));
  const results: Transformed[] = [];
  try {
    checkParameters(job, script);
    for (const [index, file] of job.sources.entries()) {
      signal?.throwIfAborted();
      onStart?.(file.url, index);
      results.push(await transform(file, script, job, files));
    }
    return results;
  } finally {
    script.close();
  }
}

/** A misspelt name would otherwise leave a default in force, with nothing to show for it. */
function checkParameters(
  { script: { url }, parameters = {} }: TransformJob,
  { parameterNames }: Script,
): void {
  const unknown = Object.keys(parameters).find((name) => parameterNames?.includes(name) === false);
  if (unknown === undefined) return;
  const known = parameterNames!.length > 0 ? `It has: ${parameterNames!.join(", ")}.` : "It has none.";
  const message = `The script has no parameter “${unknown}”. ${known}`;
  throw new ScriptError([{ url, line: 1, column: 1, severity: "error", message }]);
}

async function transform(
  { url, text }: JobFile,
  script: Script,
  job: TransformJob,
  files: ScriptFiles,
): Promise<Transformed> {
  const failed = (...messages: Message[]): Transformed => ({ url, further: [], messages });
  const isEdit = job.mode === "edit";
  let document: FlatDocument;
  try {
    document = new FlatDocument(
      await files.readSource(url, text),
      job.mode === "output" && job.language === "xslt",
    );
  } catch (error) {
    if (error instanceof XmlError) return failed(messageOf(error));
    if (!(error instanceof ResourceError)) throw error;
    return failed({ url, line: 1, column: 1, severity: "error", message: error.message });
  }
  const { source } = document;
  const refusal = (message: string, at = 0): Message => messagesAt(source, [{ at, message }], "error")[0]!;
  if (!document.isDocument)
    return failed(refusal("It has no single root element, so it cannot be transformed by itself."));

  let messages: readonly Message[] = [];
  try {
    const { result, further = [], isUpdate, ...ran } = await script.run(document);
    messages = ran.messages ?? [];
    const { text, notes } =
      isEdit || isUpdate
        ? patch(document, result.text, { stripsSpace: script.stripsSpace, mayBeOther: !isUpdate })
        : { ...result, notes: document.gaps };
    return {
      url,
      source: source.text,
      result: isEdit ? { url, text } : { ...result, text },
      further,
      messages: [...messages, ...messagesAt(source, notes, "warning")],
    };
  } catch (error) {
    if (error instanceof PatchError) return failed(...messages, refusal(error.message, error.at));
    if (!(error instanceof ScriptError) || job.sources.length === 1) throw error;
    const context: Message = {
      url,
      line: 1,
      column: 1,
      severity: "info",
      message: "While this file was transformed:",
    };
    throw new ScriptError([context, ...error.messages], error.hasRun);
  }
}

async function stylesheetOf(
  job: TransformJob,
  files: ScriptFiles,
  limits: Limits,
  signal?: AbortSignal,
): Promise<Script> {
  const { start = [], mode } = job;
  const stylesheet = await Stylesheet.compile(job.script.url, files, limits, signal);
  return {
    stripsSpace: stylesheet.stripsSpace,
    parameterNames: stylesheet.parameterNames,
    run(document) {
      const { url } = document.source;
      const outputUrl = job.outputUrl ?? url;
      const root = start.reduce(
        (parent, index) => parent.children.filter(({ tag }) => tag)[index]!,
        document.top,
      );
      const parameters = { ...job.optionalParameters, ...job.parameters };
      return stylesheet.run({
        url,
        xml: plainXml(document, { root }),
        parameters,
        outputUrl,
        isForEdit: mode !== "output",
      });
    },
    close: () => stylesheet.close(),
  };
}

const TICKS_PER_LOOK = 1024;

/** A query runs in this process, which may be the server, and must be stopped well before that runs out of memory. */
function heapGuard({ megabytes }: Limits): () => void {
  const { used_heap_size: before, heap_size_limit: most } = getHeapStatistics();
  const allowed = Math.floor(Math.min(megabytes, (most - before) / 2 ** 21));
  let ticks = 0;
  return () => {
    if (++ticks % TICKS_PER_LOOK === 0 && getHeapStatistics().used_heap_size - before > allowed * 2 ** 20)
      exceed(`it went past the memory limit of ${allowed} MB`);
  };
}

async function queryOf(job: TransformJob, files: ScriptFiles, limits: Limits): Promise<Script> {
  const {
    script: { url },
    start,
    outputUrl,
  } = job;
  const parameters = { ...job.optionalParameters, ...job.parameters };
  const { runXQueryWithFiles, XQueryError } = await loadXQuery();
  const fail = (
    { message, line = 1, column = 1 }: Error & { line?: number; column?: number },
    hasRun?: boolean,
  ): never => {
    throw new ScriptError([{ url, line, column, severity: "error", message }], hasRun);
  };
  const text = await files.text(url, "UTF-8", true).catch(fail);
  return {
    stripsSpace: false,
    parameterNames: Array.from(
      text.matchAll(/\bdeclare\s+variable\s+\$([^\s;]+)[^;]*?\bexternal\b/g),
      ([, name]) => name!,
    ),
    async run(document) {
      const readXml = (href: string): Promise<string> => files.xml(new URL(href, url).href);
      try {
        const { xml, isUpdate } = await runXQueryWithFiles(text, plainXml(document), {
          parameters,
          start,
          readXml,
          onTick: heapGuard(limits),
        });
        return { result: { url: outputUrl ?? document.source.url, text: xml }, isUpdate };
      } catch (error) {
        if (!(error instanceof XQueryError)) throw error;
        return fail(error, !/\(X[PQU]ST\d+\)$/.test(error.message));
      }
    },
    close() {},
  };
}
