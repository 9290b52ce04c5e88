import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { LimitError } from "../../base/index.ts";
import { type Answer, type Report, sandbox, type Task } from "./sandbox.ts";

export interface Limits {
  /** For compiling, and for each source. */
  readonly seconds: number;
  readonly megabytes: number;
}

export const XSLT_LIMITS: Limits = { seconds: 60, megabytes: 1024 };

/** A process and not a thread, since a thread that runs out of memory can take the server down with it. */
export class SandboxProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  private readonly closed: Promise<unknown>;
  private complaints = "";

  constructor(
    readonly limits: Limits,
    private readonly signal?: AbortSignal,
  ) {
    const { resolve } = createRequire(import.meta.url);
    const paths = [resolve("saxon-js"), resolve("xslt3/xslt3.js")].map((path) => JSON.stringify(path));
    const flags = [`--max-old-space-size=${limits.megabytes}`, "--disallow-code-generation-from-strings"];
    const program = `(${sandbox.toString()})(require, ${paths.join(", ")})`;
    this.child = spawn(process.execPath, [...flags, "--eval", program], {
      env: {},
      signal,
      killSignal: "SIGKILL",
    });
    this.closed = new Promise((resolve) => this.child.on("close", resolve));
    // Both show as the end of its reports.
    for (const emitter of [this.child, this.child.stdin]) emitter.on("error", () => undefined);
    this.child.stderr.on("data", (chunk) => (this.complaints = (this.complaints + chunk).slice(-10_000)));
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  /** Its reports, for as long as the caller reads them. Throws a `LimitError`, or the signal's reason. */
  async *perform(task: Task): AsyncGenerator<Report, never> {
    const { seconds, megabytes } = this.limits;
    let isLate = false;
    const timer = setTimeout(() => (isLate = this.child.kill("SIGKILL")), seconds * 1000);
    try {
      this.send(task);
      for (let line = await this.lines.next(); !line.done && !isLate; line = await this.lines.next())
        yield JSON.parse(line.value) as Report;
    } finally {
      clearTimeout(timer);
    }
    await this.closed;
    this.signal?.throwIfAborted();
    if (isLate) throw new LimitError(`it ran past the time limit of ${seconds} seconds`);
    if (/memory|invalid (array|table|size)/i.test(this.complaints))
      throw new LimitError(`it went past the memory limit of ${megabytes} MB`);
    throw new Error(`The XSLT processor ended unexpectedly. ${this.complaints}`);
  }

  send(message: Task | Answer): void {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  close(): void {
    this.child.kill("SIGKILL");
  }
}
