import { randomBytes } from "node:crypto";
import { Queue } from "../base/index.ts";
import { FileStore, isInside, type Project, recoverChanges, SetupError } from "../node/index.ts";
import { addProjectRoutes, addTrustRoute, createApp, describeProject, listen, type Server } from "./app.ts";
import { guard, Sessions } from "./guard.ts";
import type { PageHandler } from "./page.ts";
import type { Served } from "./routes.ts";

export interface ServerOptions {
  readonly project: Project;
  readonly page: PageHandler;
  /** 0 takes any free port. Left out, the usual one is preferred. */
  readonly port?: number;
}

/** The server of one person, who may do everything. */
export async function startServer({ project, page, port }: ServerOptions): Promise<Server> {
  if (project.file && !isInside(project.root, project.file)) {
    throw new SetupError(`${project.file} is outside the project root, ${project.root}.`);
  }
  recoverChanges();
  const token = randomBytes(24).toString("hex");
  const sessions = new Sessions(project.root, token);
  const [files, tasks] = [new FileStore(project.root), new Queue()];
  const served: Served = {
    project,
    files,
    alone: (task) => tasks.run(() => files.settled().then(task)),
    mayRun: async (_digest, isAgreed) => isAgreed,
  };

  const app = createApp();
  app.addHook("onRequest", async (request, reply) => {
    await guard(request, reply, sessions);
    request.served = served;
  });
  app.addHook("onClose", () => files.settled());
  app.addHook("onClose", () => sessions.renew());
  addProjectRoutes(app, page);
  app.get("/api/project", () => describeProject(project, sessions.projectId));
  addTrustRoute(app, async () => Object.assign(project, await project.reopened({ trust: true })));

  const url = `http://127.0.0.1:${await listen(app, "127.0.0.1", port)}/?token=${token}`;
  return { url, close: () => app.close() };
}
