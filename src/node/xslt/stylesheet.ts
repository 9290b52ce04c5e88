/** A compiled XSLT stylesheet, and the parent's side of its dialogue with the sandbox. */
import { LimitError } from "../../base/index.ts";
import { ScriptError } from "../../features/transform/index.ts";
import { type Message, messageOf, type Output, PatchError } from "../../patch/index.ts";
import { ResourceError, XmlError } from "../../xml/index.ts";
import { type Limits, SandboxProcess } from "./sandbox-process.ts";
import type { Answer, Compiled, Fault, Question, Report, Task } from "./sandbox.ts";
import type { ScriptFiles } from "./script-files.ts";

export interface Run {
  readonly url: string;
  /** The source, as XML that needs no DTD. */
  readonly xml: string;
  readonly parameters: Readonly<Record<string, string>>;
  readonly outputUrl: string;
  /** The result is to be compared with its source, so it is written as XML with no whitespace added. */
  readonly isForEdit: boolean;
}

const AS_XML = {
  method: "xml",
  indent: false,
  encoding: "UTF-8",
  "omit-xml-declaration": true,
  "byte-order-mark": false,
};
const SCRIPTING = /^(ixsl:|Q\{http:\/\/saxonica\.com\/ns\/(interactiveXSLT|globalJS)\})/;

/** For faults that JavaScript itself reports. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/call stack size|Too many nested/i, "The stylesheet calls itself too deeply, or without end."],
  [/^Code generation from strings/, "A stylesheet may not run JavaScript."],
];

export class Stylesheet {
  private compiled!: Compiled;
  private messages: Message[] = [];
  /** Why the last file that it asked for could not be read. Saxon would only say that it could not. */
  private unread: XmlError | ResourceError | undefined;

  private constructor(
    private readonly url: string,
    private readonly files: ScriptFiles,
    private readonly process: SandboxProcess,
  ) {}

  /** Rejects with a `ScriptError`. Whoever gets the stylesheet must close it. */
  static async compile(
    url: string,
    files: ScriptFiles,
    limits: Limits,
    signal?: AbortSignal,
  ): Promise<Stylesheet> {
    const stylesheet = new Stylesheet(url, files, new SandboxProcess(limits, signal));
    try {
      const { compiled } = await stylesheet.perform({ task: "compile", url }, "compiled");
      stylesheet.compiled = compiled;
      stylesheet.refuseScripting(compiled, {});
      return stylesheet;
    } catch (error) {
      stylesheet.close();
      throw error;
    }
  }

  /** Whether it has an `xsl:strip-space`. */
  get stripsSpace(): boolean {
    return this.declarations("strip").length > 0;
  }

  get parameterNames(): string[] {
    const parameters = this.declarations("co").flatMap(({ C = [] }) =>
      C.filter(({ N }) => N === "globalParam"),
    );
    return parameters.map(({ name }) => name!.replace("Q{}", ""));
  }

  /** Rejects with a `ScriptError`, or with a `PatchError` if the fault is this source's alone. */
  async run({ isForEdit, ...run }: Run): Promise<{ result: Output; further: Output[]; messages: Message[] }> {
    const further: Output[] = [];
    const outputProperties = isForEdit ? AS_XML : undefined;
    const task: Task = {
      task: "run",
      ...run,
      outputProperties,
      timeoutMs: 2000 * this.process.limits.seconds,
    };
    const { result: text } = await this.perform(task, "result", further);
    const properties = this.declarations("output").flatMap(({ name, C = [] }) => (name ? [] : C));
    const encoding = isForEdit ? undefined : properties.find(({ name }) => name === "encoding")?.value;
    return { result: { url: run.outputUrl, text, encoding }, further, messages: this.messages.splice(0) };
  }

  close(): void {
    this.process.close();
  }

  private declarations(kind: string): Compiled[] {
    return this.compiled.C!.filter(({ N }) => N === kind);
  }

  private async perform<End extends string>(
    task: Task,
    end: End,
    further: Output[] = [],
  ): Promise<Extract<Report, Record<End, unknown>>> {
    const hasRun = task.task === "run";
    try {
      for await (const report of this.process.perform(task)) {
        if (end in report) return report as Extract<Report, Record<End, unknown>>;
        if ("fault" in report && report.fault.code === "source")
          throw new PatchError(
            `SaxonJS cannot read this file: ${report.fault.message.replace(/^.*?: /, "")}.`,
          );
        if ("fault" in report) throw new ScriptError([...this.messages, this.describe(report.fault)], hasRun);
        if ("ask" in report) this.process.send(await this.answer(report, !hasRun));
        if ("further" in report) further.push({ url: report.further, text: report.text });
        if ("said" in report) {
          const [line, url = this.url] = report.place ? report.place.split(" ") : [];
          this.messages.push({
            url,
            line: Number(line ?? 1),
            column: 1,
            severity: "info",
            message: report.said,
          });
        }
      }
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      throw new ScriptError([
        ...this.messages,
        this.describe({ message: `The stylesheet was stopped, as ${error.message}.` }),
      ]);
    }
    throw new Error("The sandbox's reports never end.");
  }

  private async answer({ ask, url, encoding }: Question, isModule: boolean): Promise<Answer> {
    const { files } = this;
    this.unread = undefined;
    try {
      if (ask === "collection") return { value: await files.collection(url) };
      if (ask === "text") return { value: await files.text(url, encoding, isModule) };
      return { value: await (isModule ? files.module(url) : files.xml(url)) };
    } catch (error) {
      if (!(error instanceof XmlError || error instanceof ResourceError)) throw error;
      this.unread = error;
      return { refusal: error.message };
    }
  }

  private describe(fault: Fault): Message {
    const code = fault.code?.replace(/^Q\{http:\/\/www\.w3\.org\/[^}]*\}/, "");
    const isAboutFile = !code || /^(FODC|FOUT|XTSE0165|SXJS)/.test(code);
    if (isAboutFile && this.unread instanceof XmlError) return messageOf(this.unread);
    // A terminating message has just been heard, with its own line.
    const last = code === "XTMM9000" ? this.messages.at(-1) : undefined;
    if (last) return { ...last, severity: "error", message: "The stylesheet stopped the transformation." };
    const [place = "", line = fault.line ?? 1, module = fault.module] =
      / on line (\d+) in (\S+)/.exec(fault.message) ?? [];
    const url =
      module &&
      this.files.modules.find(
        (each) => each.endsWith(`/${module}`) || decodeURI(each).endsWith(`/${module}`),
      );
    const cause =
      (isAboutFile && this.unread?.message) || fault.message.replace(place, "").replace(/\s+/g, " ").trim();
    const reworded = REWORDINGS.find(([pattern]) => pattern.test(cause))?.[1];
    const message = reworded ?? `${cause}${code && !isAboutFile ? ` (${code})` : ""}`;
    return { url: url || this.url, line: url ? Number(line) : 1, column: 1, severity: "error", message };
  }

  /** The sandbox would leave such a call nothing to reach. This says so at its line, before anything runs. */
  private refuseScripting(node: Compiled, outer: Pick<Compiled, "line" | "module">): void {
    const { N, name = "", line = outer.line, module = outer.module, C = [] } = node;
    if (/^(ifCall|jsCall)$/.test(N) && SCRIPTING.test(name)) {
      const message = `A stylesheet may not run JavaScript, so it cannot call ${name.replace(/^Q\{.*\}/, "")}().`;
      throw new ScriptError([this.describe({ message, module, line: Number(line) })]);
    }
    for (const child of C) this.refuseScripting(child, { line, module });
  }
}
