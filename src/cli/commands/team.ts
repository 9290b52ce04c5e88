import { mkdir } from "node:fs/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { causeOf, isTooWide, openProject, orSetupError, type Project, SetupError } from "../../node/index.ts";
import { EXIT, parsePort, projectOptions, STOP_SIGNALS } from "../common.ts";
import type { Installation } from "./serve.ts";

interface Flags {
  readonly port?: number;
  readonly host?: string;
  readonly url?: URL;
  readonly database?: string;
}

/** A password is safer in the environment than on a command line, which every user of the computer can read. */
const databaseFlag = (): Option =>
  new Option("--database <postgres-url>", "use PostgreSQL, which several processes can share").env(
    "TAGWRIGHT_DATABASE",
  );

/** The server and its libraries load only when one of these runs. */
export function addTeamCommands(program: Command, { page }: Installation): void {
  program
    .command("team")
    .description("serve a folder to a team that writes and reviews together")
    .argument("<folder>", "the project's folder")
    .option("--port <number>", "listen on this port; 0 takes any free one", parsePort)
    .option("--host <address>", "listen on this address (default: 127.0.0.1)")
    .addOption(
      new Option("--url <public-url>", "the address that people use")
        .argParser(parseUrl)
        .env("TAGWRIGHT_URL"),
    )
    .addOption(databaseFlag())
    .action(async (folder: string, _flags: Flags, command: Command) => {
      // The default command has a `--port` too, and takes it first.
      const { port, host, url: publicUrl, database } = command.optsWithGlobals<Flags>();
      const project = await openFolder(folder, command);
      const { providerSettings, startTeamServer } = await import("../../server/team/index.ts");
      const server = await startTeamServer({
        project,
        page: typeof page === "string" ? await (await import("../../server/index.ts")).builtPage(page) : page,
        provider: providerSettings(process.env),
        log: process.stderr,
        ...{ port, host, publicUrl, database },
      });
      let closing: Promise<void> | undefined;
      for (const signal of STOP_SIGNALS)
        process.once(signal, () => (closing ??= server.close().then(() => process.exit(), giveUp)));
      console.log(server.url);
    });

  program
    .command("team-restore")
    .description("bring back a team's files, people and history from a backup")
    .argument("<backup>", "the file that was downloaded from the team's server")
    .argument("<folder>", "the project's new folder")
    .addOption(databaseFlag())
    .action(async (backup: string, folder: string, { database: url }: Flags, command: Command) => {
      await orSetupError(mkdir(folder, { recursive: true }), folder);
      const { root } = await openFolder(folder, command);
      const { openDatabase, restoreBackup } = await import("../../server/team/index.ts");
      const database = await openDatabase(root, url);
      const kept = await restoreBackup(database.db, root, backup).finally(() => database.close());
      for (const path of kept) console.error(`${path} differs from the backup, and was left as it is.`);
      console.error(`Restored ${root}. Start it with "tagwright team".`);
    });
}

async function openFolder(folder: string, command: Command): Promise<Project> {
  const project = await openProject(folder, projectOptions(command), true);
  if (project.file) throw new SetupError(`${folder} is a file. Name the project's folder.`);
  if (isTooWide(project.root))
    throw new SetupError(`${project.root} holds more than a project. Name the project's folder.`);
  return project;
}

function parseUrl(value: string): URL {
  const url = URL.parse(value);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  throw new InvalidArgumentError("It is written like https://docs.example.com, with no path.");
}

function giveUp(error: unknown): never {
  console.error(`The server did not stop cleanly: ${causeOf(error)}.`);
  process.exit(EXIT.couldNotRun);
}
