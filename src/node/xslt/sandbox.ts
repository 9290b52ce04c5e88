/**
 * The program of the process that a stylesheet runs in. It is sent there as text, so it uses nothing from outside
 * its own body.
 *
 * SaxonJS and its compiler's command are loaded, unchanged, into a context that holds only the language's own objects.
 * They get no file system and no network, and no code can be made from a string anywhere in the process. Whatever
 * they read, they ask of the parent, one line of JSON for each question and answer. What this assumes of them holds for the
 * pinned version, and `test/transform/scripts.test.ts` shows whether it does for another.
 */

/** From the parent. The first is always `compile`. */
export type Task =
  | { readonly task: "compile"; readonly url: string }
  | {
      readonly task: "run";
      readonly url: string;
      readonly xml: string;
      readonly parameters: Readonly<Record<string, string>>;
      readonly outputUrl: string;
      readonly outputProperties: Readonly<Record<string, unknown>> | undefined;
      readonly timeoutMs: number;
    };

export interface Fault {
  readonly message: string;
  /** XSLT's own, or `source` if SaxonJS cannot read the source. */
  readonly code?: string;
  /** The end of the stylesheet's address. */
  readonly module?: string;
  readonly line?: number;
}

/** A node of a compiled stylesheet, as far as we read it. */
export interface Compiled {
  readonly N: string;
  readonly C?: readonly Compiled[];
  readonly name?: string;
  readonly value?: string;
  readonly line?: string;
  readonly module?: string;
}

export type Question = {
  readonly ask: "text" | "xml" | "collection";
  readonly url: string;
  readonly encoding?: string;
};
export type Answer = { readonly value: string | readonly string[] } | { readonly refusal: string };

/** To the parent. A task ends with `compiled`, `result` or `fault`. */
export type Report =
  | Question
  | { readonly said: string; readonly place: string | undefined }
  | { readonly further: string; readonly text: string }
  | { readonly compiled: Compiled }
  | { readonly result: string }
  | { readonly fault: Fault };

interface Saxon {
  getPlatform(): Record<string, (...args: never[]) => unknown>;
  getResource(options: object): Promise<object>;
  transform(options: object, execution: "sync"): { principalResult?: string | null };
  XPath: { evaluate(xpath: string, context: unknown, options?: object): unknown };
  XError: new (message: string, code: string) => Error;
}

export async function sandbox(
  require: NodeJS.Require,
  saxonPath: string,
  compilerPath: string,
): Promise<void> {
  const fs: typeof import("node:fs") = require("node:fs");
  const vm: typeof import("node:vm") = require("node:vm");

  function tell(report: Report): void {
    const bytes = Buffer.from(`${JSON.stringify(report)}\n`);
    for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(1, bytes, sent);
  }

  /** The parent sends one line and then waits, so a read never runs past a line's end. */
  function receive(): unknown {
    const chunks: Buffer[] = [];
    while (chunks.at(-1)?.at(-1) !== 0x0a) {
      const chunk = Buffer.allocUnsafe(2 ** 16);
      const length = fs.readSync(0, chunk);
      if (length === 0) process.exit();
      chunks.push(chunk.subarray(0, length));
    }
    return JSON.parse(Buffer.concat(chunks).toString());
  }

  function ask(question: Question): string {
    tell(question);
    const answer = receive() as Answer;
    if ("refusal" in answer)
      throw new saxon.XError(answer.refusal, question.encoding ? "FOUT1170" : "FODC0002");
    return answer.value as string;
  }

  const context = vm.createContext(vm.constants.DONT_CONTEXTIFY, {
    codeGeneration: { strings: false, wasm: false },
  });
  function load(path: string, modules: Record<string, unknown>, argv: string[]): unknown {
    const log = (text: unknown): number => printed.push(String(text));
    const module = { exports: {} };
    const given = {
      module,
      exports: module.exports,
      require: (name: string) =>
        modules[name] ?? (/^(path|url|util|stream)$/.test(name) ? require(name) : {}),
      global: {},
      process: { argv, env: {}, platform: process.platform, cwd: () => "/", exit() {} },
      console: { log, warn: log, error: log, info: log },
      setTimeout() {},
      Buffer,
      URL,
    };
    const source = fs.readFileSync(path, "utf8").replace(/^#!.*/, "");
    vm.compileFunction(source, Object.keys(given), { parsingContext: context })(...Object.values(given));
    return module.exports;
  }

  const printed: string[] = [];
  /** All the file system that there is: the compiler's way to the first module, and to hand over its result. */
  const promises = {};
  const saxon = load(saxonPath, { fs: { promises }, url: { URL, fileURLToPath: String } }, []) as Saxon;
  const platform = saxon.getPlatform();
  const parse = platform.parseXmlFromString as (xml: string, ...rest: unknown[]) => object;
  let lastRead: { text: string; url: string } | undefined;
  const read = (url: string, encoding?: unknown): string => {
    const text = ask({
      ask: "text",
      url,
      encoding: encoding === true ? undefined : String(encoding ?? "UTF-8"),
    });
    lastRead = { text, url };
    return text;
  };
  platform.readFile = (url: URL, encoding: unknown) => read(String(url), encoding);
  // Its own parser reads no DTD, and so would know no entity and no default.
  platform.parseXmlFromString = (text: string, ...rest: unknown[]) =>
    parse(text === lastRead?.text ? ask({ ask: "xml", url: lastRead.url }) : text, ...rest);

  function compile({ url }: Task & { task: "compile" }): Promise<Compiled> {
    return new Promise((resolve, reject) => {
      Object.assign(promises, {
        // It would spell the URL of a path wrongly if that has a `#` or is on a share. A URL it leaves as it is.
        realpath: async () => url,
        readFile: async () => Buffer.from(ask({ ask: "xml", url })),
        mkdir: async () => undefined,
        writeFile: async (_path: string, sef: string) => resolve(JSON.parse(sef)),
      });
      const argv = ["node", "xslt3", "-xsl:stylesheet", "-export:/compiled.json", "-nogo"];
      load(compilerPath, { "saxon-js": saxon, fs: { promises } }, argv);
      // Nothing in it waits for anything but promises, so by the next turn it has either written or failed.
      setImmediate(() => {
        const report = printed.join("\n").replace(/\s*Failed to compile stylesheet[^]*/, "");
        const [, code, line, module, message = report] =
          /Error (\S+)(?: on line (\d+) in (.*?))?:\s+([^]*)/.exec(report) ?? [];
        reject({ message, code, xsltLineNr: line, xsltModule: module });
      });
    });
  }

  async function run(stylesheet: Compiled, task: Task & { task: "run" }): Promise<string> {
    const { url, xml } = task;
    const evaluate = (xpath: string, node: unknown, params = {}): unknown =>
      saxon.XPath.evaluate(xpath, node, { params });
    const document = await saxon
      .getResource({ text: xml, type: "xml", baseURI: url })
      .catch(({ message }) => Promise.reject({ message, code: "source" }));
    const stylesheetParams = Object.fromEntries(
      Object.entries(task.parameters).map(([name, value]) => [name, [untyped(value)]]),
    );
    const options = {
      stylesheetInternal: stylesheet,
      sourceNode: document,
      documentPool: { [url]: document },
      stylesheetParams,
      destination: "serialized",
      baseOutputURI: task.outputUrl,
      outputProperties: task.outputProperties,
      collectionFinder: (collection: string) =>
        [ask({ ask: "collection", url: String(collection) })]
          .flat()
          .map((each) => evaluate("doc($each)", null, { each })),
      deliverMessage: (message: unknown) =>
        tell({
          said: evaluate("string()", message) as string,
          place: evaluate("string(processing-instruction(tagwright-place))", message) as string,
        }),
      deliverResultDocument: () => ({
        destination: "serialized",
        save: (further: string, text: string) => tell({ further: String(further), text }),
      }),
    };
    // The parent ends a run that takes too long. This ends one whose parent has died.
    const transform = (): string => saxon.transform(options, "sync").principalResult ?? "";
    return vm.runInNewContext("transform()", { transform }, { timeout: task.timeoutMs });
  }

  /** A parameter is text, which takes whatever type the stylesheet declares for it. */
  function untyped(value: string): unknown {
    return saxon.XPath.evaluate("xs:untypedAtomic($value)", null, { params: { value }, resultForm: "xdm" });
  }

  let stylesheet!: Compiled;
  for (;;) {
    const task = receive() as Task;
    try {
      if (task.task === "run") tell({ result: await run(stylesheet, task) });
      else tell({ compiled: (stylesheet = await compile(task)) });
    } catch (error) {
      const { message, code, xsltModule, xsltLineNr } = error as Record<string, string | undefined>;
      const line = Number(xsltLineNr) || undefined;
      tell({
        fault: { message: message ?? String(error), code: code && String(code), module: xsltModule, line },
      });
    }
  }
}
