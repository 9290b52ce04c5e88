import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError } from "commander";
import type { ProjectOptions } from "../node/index.ts";
import type { Problem, XmlError } from "../xml/index.ts";

export const EXIT = { fine: 0, errorsFound: 1, couldNotRun: 2 } as const;

/** Ctrl+C, `kill`, closing the terminal, and Ctrl+Break on Windows. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;

/** For a run that is over in seconds. With V8's own budget, its optimiser spends half of them inlining what runs no faster. */
export const tuneForShortRun = (): void => setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

/** Makes a flag repeatable. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addParameter(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^((?:Q\{.*?\})?[^=]+)=([^]*)$/.exec(pair) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return { ...earlier, [name]: value! };
}

export function parsePort(value: string): number {
  if (/^\d+$/.test(value) && Number(value) <= 65535) return Number(value);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

/** Adds the flags that every command takes, before or after its name. */
export function addProjectFlags(program: Command): void {
  program
    .option("--catalog <file>", "use an OASIS XML catalog (repeatable)", collect)
    .option("--frameworks <dir>", "add a framework, or a folder of them (repeatable)", collect)
    .option("--root <dir>", "the only folder that documents may read from")
    .option("--trust", "let the project's own catalogs and framework paths lead outside the root");
}

export function projectOptions(command: Command): ProjectOptions {
  const { catalog, frameworks, root, trust } = command.optsWithGlobals();
  return { catalogs: catalog, frameworks, root, trust };
}

export function formatProblem(file: string, problem: Problem): string {
  return `${file}:${problem.line}:${problem.column}: ${problem.message}`;
}

/** Names `file` as the user spelt it, unless the fault lies in a DTD or an entity that it loads. */
export function formatXmlError(file: string, { url, problem }: XmlError): string {
  const faulty = url.startsWith("file:") ? fileURLToPath(url) : file;
  return formatProblem(realpathSync(faulty) === realpathSync(file) ? file : faulty, problem);
}

/** One line that counts through files. It is drawn only on a terminal, so that logs and pipes stay clean. */
export class Progress {
  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly total: number,
  ) {}

  show(number: number, name: string): void {
    this.say(`${number}/${this.total} ${name}`);
  }

  say(line: string): void {
    this.draw(line.replace(/\p{Cc}/gu, "?").slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    this.draw("");
  }

  conclude(summary: string): void {
    this.draw(`${summary}\n`);
  }

  private draw(text: string): void {
    if (this.stream.isTTY) this.stream.write(`\r\x1b[K${text}`);
  }
}
