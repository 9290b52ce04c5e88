/** Long jobs. The answer is a line of JSON for each piece of news, sent as it happens. */
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import type { FastifyInstance, FastifyReply } from "fastify";
import { causeOf, HttpError, projectPath, readSettings } from "../node/index.ts";
import type { CommandJob, JobNews, PublishJob } from "../publish/index.ts";
import { digestOfCommand, runNamedCommand } from "./named-command.ts";

const text = { type: "string" };
const list = (items: object): object => ({ type: "array", items });

const publishBody = {
  type: "object",
  required: ["path", "to", "output"],
  properties: {
    path: text,
    to: { enum: ["html", "pdf"] },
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

export function addJobRoutes(app: FastifyInstance): void {
  app.post<{ Body: PublishJob }>(
    "/api/publish",
    { schema: { body: publishBody } },
    async ({ body, served: { project, files } }, reply) => {
      const { root } = project;
      const { to, site, conditions, review, pageSize } = body;
      const [file, output] = [await files.locate(body.path), await files.locate(body.output, "write")];
      if (output === root) throw new HttpError(400, "The output needs a name of its own.");
      const css = body.css ? [await files.locate(body.css)] : [];
      const rootMap = body.rootMap && (await files.locate(body.rootMap));
      const { publish } = await import("../node/publish/publish.ts");
      return report(reply, async (tell) => {
        const request = { to, output, site, rootMap, conditions, css, review, pageSize };
        for (const { url, line, column, severity, message } of await publish(project, file, request, (step) =>
          tell({ step }),
        )) {
          const path = url.startsWith("file:") ? projectPath(root, fileURLToPath(url)) : url;
          tell({ output: `${path}:${line}:${column}: ${message}\n`, isOmission: severity === "error" });
        }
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
