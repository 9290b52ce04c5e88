/** Long jobs. The answer is a line of JSON for each piece of news, sent as it happens. */
import { existsSync } from "node:fs";
import { stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import type { FastifyInstance, FastifyReply } from "fastify";
import { DELIVERABLE_FORMATS } from "../framework/index.ts";
import {
  causeOf,
  HttpError,
  type Outcome,
  projectPath,
  type PublishRequest,
  readSettings,
  SetupError,
  type Target,
} from "../node/index.ts";
import type { CommandJob, DeliverablesJob, FillJob, JobNews, PublishJob } from "../publish/index.ts";
import { Repository } from "./git/repository.ts";
import { digestOfCommand, runNamedCommand } from "./named-command.ts";
import type { Served } from "./routes.ts";

/** A page is told of the progress no more often than it could show it. */
const STEP_MS = 100;

const text = { type: "string" };
const list = (items: object): object => ({ type: "array", items });

const publishBody = {
  type: "object",
  anyOf: [{ required: ["path", "to", "output"] }, { required: ["deliverables"] }],
  properties: {
    deliverables: list(text),
    theme: text,
    path: text,
    to: { enum: DELIVERABLE_FORMATS },
    output: text,
    site: { type: "boolean" },
    rootMap: text,
    conditions: { type: "object", required: ["rules"], properties: { rules: list({ type: "object" }) } },
    css: text,
    review: { type: "boolean" },
    pageSize: text,
  },
};

const commandBody = {
  type: "object",
  required: ["path", "name", "command"],
  properties: { path: text, name: text, command: list(text) },
};

const fillBody = {
  type: "object",
  required: ["path", "text", "to", "params"],
  properties: {
    path: text,
    text,
    to: { enum: ["html", "pdf", "docx", "xlsx", "text"] },
    params: { type: "object", additionalProperties: text },
  },
};

/** The server answers nobody else meanwhile. */
const FILL_SECONDS = 10;

export function addJobRoutes(app: FastifyInstance): void {
  app.post<{ Body: PublishJob | DeliverablesJob }>(
    "/api/publish",
    { schema: { body: publishBody } },
    async ({ body, served }, reply) => {
      // The settings, and with them the themes, may have been edited since the server started.
      const project = { ...served.project, themes: (await readSettings(served.project.root)).themes };
      const targets = await ("deliverables" in body ? namedTargets(body, served) : ownTarget(body, served));
      const { buildAll } = await import("../node/publish/session.ts");
      return report(reply, async (tell, signal) => {
        const failures: string[] = [];
        let toldAt = 0;
        const isFirst = !existsSync(join(project.root, OUTPUT_FOLDER));
        await buildAll(project, targets, {
          signal,
          onStep(step) {
            if (performance.now() - toldAt < STEP_MS) return;
            toldAt = performance.now();
            tell({ step });
          },
          onOutcome(outcome) {
            const { name, failure } = outcome;
            if (failure !== undefined) failures.push(name ? `${name}: ${failure}` : failure);
            for (const news of newsOf(outcome, project.root)) tell(news);
          },
        });
        if (isFirst) await keepOutputFromGit(project.root);
        if (failures.length > 0) throw new SetupError(failures.join("\n"));
      });
    },
  );

  app.post<{ Body: FillJob }>(
    "/api/fill",
    { schema: { body: fillBody } },
    async ({ body, served }, reply) => {
      const file = await served.files.locate(body.path);
      const { TemplateFile } = await import("../node/fill/fill.ts");
      return report(reply, async (tell, signal) => {
        const template = await TemplateFile.open({ ...served.project, file }, body.text);
        const options = { to: body.to, params: body.params, burst: false, seconds: FILL_SECONDS, signal };
        for (const { name, bytes } of await template.fill(options))
          tell({ file: { name, base64: Buffer.from(bytes).toString("base64") } });
      });
    },
  );

  app.post<{ Body: CommandJob }>(
    "/api/run",
    { schema: { body: commandBody } },
    async ({ body, served }, reply) => {
      const { root } = served.project;
      const file = await served.files.locate(body.path);
      if (!isDeepStrictEqual((await readSettings(root)).commands?.get(body.name), body.command))
        throw new HttpError(412, `"${body.name}" has changed in tagwright.json, so it was not run.`);
      if (!(await served.mayRun(await digestOfCommand(body.command, served.files), true)))
        throw new HttpError(
          403,
          `"${body.name}" can be run only after an administrator has run it as it is now.`,
        );
      return report(reply, (tell, signal) =>
        runNamedCommand(body.command, { root, file, signal, onOutput: (output) => tell({ output }) }),
      );
    },
  );
}

/** Where the page proposes to publish. */
const OUTPUT_FOLDER = "out";

/** Otherwise the next commit would take every published page along. */
async function keepOutputFromGit(root: string): Promise<void> {
  const folder = join(root, OUTPUT_FOLDER);
  const isMade = await stat(folder).then(
    (found) => found.isDirectory(),
    () => false,
  );
  if (isMade && (await Repository.around(root))) await writeFile(join(folder, ".gitignore"), "*\n");
}

async function ownTarget(job: PublishJob, { project, files }: Served): Promise<Target[]> {
  const { to, site, conditions, theme, review, pageSize } = job;
  const [file, output] = [await files.locate(job.path), await files.locate(job.output, "write")];
  if (output === project.root) throw new HttpError(400, "The output needs a name of its own.");
  const css = job.css ? [await files.locate(job.css)] : [];
  const rootMap = job.rootMap && (await files.locate(job.rootMap));
  const request = { to, output, site, rootMap, conditions, theme, css, review, pageSize } as PublishRequest;
  return [{ name: "", resolve: async () => ({ file, request }) }];
}

/** Whoever asks must be allowed to read each root, and to write each output. */
async function namedTargets(
  { deliverables }: DeliverablesJob,
  { project, files }: Served,
): Promise<Target[]> {
  const { targetsOf } = await import("../node/publish/deliverables.ts");
  return (await targetsOf(project, { names: deliverables })).map((target) => ({
    ...target,
    async resolve() {
      const resolved = await target.resolve();
      await files.locate(projectPath(project.root, resolved.file));
      await files.locate(projectPath(project.root, resolved.request.output), "write");
      return resolved;
    },
  }));
}

function newsOf({ output, problems, warning }: Outcome, root: string): JobNews[] {
  const listed = problems.map(({ url, line, column, severity, message }) => {
    const path = url.startsWith("file:") ? projectPath(root, fileURLToPath(url)) : url;
    const label = severity === "warning" ? "warning: " : "";
    return { output: `${path}:${line}:${column}: ${label}${message}\n`, isOmission: severity === "error" };
  });
  return [
    ...(warning ? [{ output: `${warning}\n` }] : []),
    ...listed,
    ...(output ? [{ published: projectPath(root, output) }] : []),
  ];
}

/** The signal is aborted when the page stops listening. */
export function report<News = JobNews>(
  reply: FastifyReply,
  job: (tell: (news: News) => void, signal: AbortSignal) => Promise<void>,
): FastifyReply {
  const [lines, listening] = [new PassThrough(), new AbortController()];
  const tell = (news: News | JobNews): void =>
    void (lines.writable && lines.write(`${JSON.stringify(news)}\n`));
  reply.raw.once("close", () => listening.abort());
  void job(tell, listening.signal)
    .then(
      () => tell({ isDone: true }),
      (error) => tell({ failure: causeOf(error) }),
    )
    .finally(() => lines.end());
  return reply.type("application/x-ndjson").send(lines);
}
