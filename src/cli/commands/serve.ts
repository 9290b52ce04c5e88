import { resolve } from "node:path";
import type { Command } from "commander";
import { isTooWide, openProject, SetupError } from "../../node/index.ts";
import type { PageHandler } from "../../server/index.ts";
import { parsePort, projectOptions, STOP_SIGNALS } from "../common.ts";

/** What differs between the installed command, `npm start` and `npm run dev`. */
export interface Installation {
  /** The folder of the built editor, or a handler that stands in for it. */
  readonly page: string | PageHandler;
  /** What to edit when the command line names nothing. */
  readonly defaultPath: string;
}

/** The default command. Fastify loads only when it runs. */
export function addServeCommand(program: Command, { page, defaultPath }: Installation): void {
  program
    .argument("[path]", "the file or folder to edit (default: the current folder)")
    .option("--port <number>", "listen on this port; 0 takes any free one", parsePort)
    .option("--no-open", "print the address without opening a browser")
    .action(async (path: string | undefined, flags: { port?: number; open: boolean }) => {
      const options = projectOptions(program);
      const named = path ?? options.root;
      if (named === undefined && isTooWide(resolve(defaultPath)))
        throw new SetupError(
          `${resolve(defaultPath)} holds more than a project. Name the file or folder to edit.`,
        );
      const project = await openProject(named ?? defaultPath, options, true);
      const { builtPage, startServer } = await import("../../server/index.ts");
      const handler = typeof page === "string" ? await builtPage(page) : page;
      const server = await startServer({ project, page: handler, port: flags.port });
      for (const signal of STOP_SIGNALS) {
        process.once(signal, () => server.close().finally(() => process.exit()));
      }
      console.log(server.url);
      console.error(`Tagwright is serving ${project.root}. Press Ctrl+C to stop.`);
      if (flags.open) await openBrowser(server.url);
    });
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import("open");
  await open(url).catch(() => console.error("No browser could be started. Open the address above in one."));
}
