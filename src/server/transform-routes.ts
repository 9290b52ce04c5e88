/** Runs a script for the page. Nothing is written here: the page shows the results, and then saves those that are wanted. */
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { FastifyInstance } from "fastify";
import { ScriptError, type TransformJob, type TransformNews } from "../features/transform/index.ts";
import type { Transformed } from "../patch/index.ts";
import { HttpError, pathNear, resolveLinks } from "../node/index.ts";
import { report } from "./job-routes.ts";
import { filesUrlOf, rootUrlOf } from "./routes.ts";

const text = { type: "string" };
const file = { type: "object", required: ["url"], properties: { url: text, text } };
const values = { type: "object", additionalProperties: text };

const body = {
  type: "object",
  required: ["language", "script", "sources", "mode"],
  properties: {
    language: { enum: ["xslt", "xquery"] },
    mode: { enum: ["edit", "output", "fragment"] },
    script: file,
    sources: { type: "array", items: file },
    parameters: values,
    optionalParameters: values,
    outputUrl: text,
    start: { type: "array", items: { type: "integer" } },
  },
};

export function addTransformRoutes(app: FastifyInstance): void {
  app.post<{ Body: TransformJob }>("/api/transform", { schema: { body } }, async (request, reply) => {
    const { project } = request.served;
    const [filesUrl, rootUrl] = [filesUrlOf(request), rootUrlOf(project)];
    const job = withUrls(request.body, filesUrl, rootUrl);
    const stranger = [job.script, ...job.sources].find(({ url }) => !pathNear(project.root, url));
    if (stranger) throw new HttpError(400, `${stranger.url} is not a file of the project.`);
    const { placeOutput, runJob } = await import("../node/xslt/index.ts");

    async function checkOutputs(results: readonly Transformed[]): Promise<void> {
      const read = new Set(
        await Promise.all([job.script, ...job.sources].map(({ url }) => resolveLinks(fileURLToPath(url)))),
      );
      const mayReplace = (path: string): boolean => job.mode === "output" && !read.has(path);
      for (const { url, result, further } of results) {
        if (result && job.mode === "output") await placeOutput(result, { path: project.root, mayReplace });
        for (const each of further)
          await placeOutput(each, { path: dirname(fileURLToPath(job.outputUrl ?? url)), mayReplace });
      }
    }

    return report<TransformNews>(reply, async (tell, signal) => {
      try {
        const results = await runJob(project, job, { signal, onStart: (_url, index) => tell({ index }) });
        await checkOutputs(results);
        for (const each of results) {
          // Most files of a project are left as they are, and the page has no need of their text.
          const isIdle =
            job.mode === "edit" && results.length > 1 && each.result && each.result.text === each.source;
          tell(
            withUrls(
              { transformed: isIdle ? { ...each, source: "", result: { url: each.url, text: "" } } : each },
              rootUrl,
              filesUrl,
            ),
          );
        }
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        tell(withUrls({ faults: error.messages }, rootUrl, filesUrl));
      }
    });
  });
}

/** A copy in which each address starts otherwise. The texts of files are left alone. */
function withUrls<Value>(value: Value, from: string, to: string): Value {
  return JSON.parse(JSON.stringify(value), (key, each) =>
    typeof each === "string" && key !== "text" && key !== "source" && each.startsWith(from)
      ? to + each.slice(from.length)
      : each,
  );
}
