/** The questions to the project's index. It is asked only about the files that the request may list. */
import type { FastifyInstance } from "fastify";
import type { DiskIndex } from "../node/index.ts";
import type { Question } from "../project-index/index.ts";
import { bodyOf } from "./routes.ts";

const text = { type: "string" };
const listOf = (items: object): object => ({ type: "array", items, maxItems: 100 });

/** What each kind of question needs to be told. */
const QUESTIONS: Record<Question["kind"], Record<string, object>> = {
  stamp: {},
  title: {},
  targets: {},
  text: { ways: listOf(listOf(text)) },
  references: { name: text },
};

/** Far more than anyone searches for. */
const BODY_LIMIT = 2 ** 18;

export function addIndexRoutes(app: FastifyInstance): void {
  let index: Promise<DiskIndex> | undefined;
  app.addHook("onClose", async () => (await index)?.close());
  for (const [kind, properties] of Object.entries(QUESTIONS)) {
    app.post<{ Body: Record<string, unknown> }>(
      `/api/index/${kind}`,
      { ...bodyOf(properties), bodyLimit: BODY_LIMIT },
      async ({ body, served: { project, files } }) => {
        index ??= import("../node/project-index/disk-index.ts").then((code) => code.diskIndex(project.root));
        return (await index).ask(files.listFiles(), { ...body, kind } as Question);
      },
    );
  }
}
