import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { Progress } from "../../src/cli/common.ts";
import { ditaTopic } from "../support/documents.ts";
import { LOGBOOK, under } from "../support/frameworks.ts";
import { catalogOf, folderWith } from "./support.ts";

/** A fresh build in the package's layout, where it can find the dependencies. */
let installed;

beforeAll(async () => {
  installed = mkdtempSync(resolve("node_modules/.tagwright-"));
  for (const [mode, folder] of Object.entries({ library: "dist/lib", command: "dist/command" }))
    await build({ mode, logLevel: "error", build: { outDir: join(installed, folder) } });
  for (const name of ["bin", "package.json"]) cpSync(name, join(installed, name), { recursive: true });
  mkdirSync(join(installed, "dist/app"));
  writeFileSync(join(installed, "dist/app/index.html"), "<p>page");
});

afterAll(() => rmSync(installed, { recursive: true }));

function start(cwd, command) {
  const child = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, XML_CATALOG_FILES: "" } });
  const exited = once(child, "exit").then(([status]) => status);
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, exited };
}

const tagwright = (...args) => [process.execPath, join(installed, "bin/tagwright.js"), ...args];

async function run(cwd, command) {
  const { child, exited } = start(cwd, command);
  const [stdout, stderr, status] = await Promise.all([text(child.stdout), text(child.stderr), exited]);
  return { stdout, stderr, status };
}

describe("tagwright", () => {
  async function serve(cwd, prefix = []) {
    const started = start(cwd, [...prefix, ...tagwright("--port", "0", "--no-open")]);
    const [line] = await once(createInterface(started.child.stdout), "line");
    const url = new URL(line);
    const send = (path, { headers, ...init } = {}) =>
      fetch(url.origin + path, {
        ...init,
        headers: { authorization: `Bearer ${url.searchParams.get("token")}`, ...headers },
      });
    return { ...started, url, send };
  }

  it("serves the current folder until it is interrupted, whoever is connected", async () => {
    const { child, exited, url, send } = await serve(folderWith({ "a.xml": "<a/>" })());
    await once(
      connect(url.port, url.hostname).on("error", () => {}),
      "connect",
    );
    expect(await (await fetch(url)).text()).toBe("<p>page");
    expect(await (await send("/files/a.xml")).text()).toBe("<a/>");
    child.kill("SIGINT");
    expect(await exited).toBe(0);
  });

  it.skipIf(process.platform === "win32")(
    "keeps the old file when the disk takes only part of a save",
    async () => {
      const at = folderWith({ "a.xml": "<a/>" });
      const { send } = await serve(at(), ["sh", "-c", 'ulimit -f 8; exec "$@"', "sh"]);
      const answer = await send("/files/a.xml", {
        method: "PUT",
        headers: { "if-match": "*" },
        body: "x".repeat(50_000),
      });
      expect([answer.status, await answer.json()]).toEqual([
        507,
        { message: "Cannot save a.xml: it is larger than the system allows." },
      ]);
      expect(readFileSync(at("a.xml"), "utf8")).toBe("<a/>");
      expect(readdirSync(at())).toEqual(["a.xml"]);
    },
  );

  it.each([
    [["gone"], "Cannot open gone: it does not exist."],
    [["--port", "http"], "A port is a number from 0 to 65535."],
    [["--colour"], "unknown option '--colour'"],
    [["query", "/a"], "missing required argument 'file'"],
    [["query", "/a", "."], "Cannot open .: it is a folder."],
    [["query", "/a[", "a.xml"], "Bad XPath `/a[`"],
  ])("cannot run with %j", async (args, message) => {
    const result = await run(folderWith({ "a.xml": "<a/>" })(), tagwright(...args));
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(result.stderr).not.toMatch(/^\s+at .*\.js:\d/m);
  });
});

it("validates each of several files once, under the widest of their roots", async () => {
  const topic = (href) => ditaTopic(`<p><xref href="${href}"/></p>`);
  const at = folderWith({
    "docs/a.dita": topic("in/b.dita"),
    "docs/in/b.dita": topic("../a.dita"),
    "away/x": "",
  });
  const files = [at("docs/in/b.dita"), at("docs/a.dita")];
  const { stdout } = await run(at("away"), tagwright("validate", "--json", ...files));
  expect(JSON.parse(stdout)).toEqual(files.map((file) => ({ file, problems: [] })));
});

describe("a project's frameworks", () => {
  const files = {
    ...under("shared", LOGBOOK),
    "frameworks/torn/framework.json": "{",
    "log.xml": '<log xmlns="urn:logbook"/>',
  };
  const torn = "frameworks/torn/framework.json:1:2: error: This is not valid JSON: close brace expected.\n";

  it("are reported on", async () => {
    const { status, stdout } = await run(folderWith(files)(), tagwright("frameworks", "shared"));
    expect(status).toBe(1);
    expect(stdout).toContain(
      `cannot be loaded\n${torn}\nLogbook (shared/logbook/logbook.framework): 2 of 3 actions can run`,
    );
  });

  it("judge their documents, and a broken one is named", async () => {
    expect(
      await run(folderWith(files)(), tagwright("validate", "log.xml", "--frameworks", "shared")),
    ).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^log\.xml:1:\d+: .*`entry`/),
      stderr: torn,
    });
  });
});

describe("tagwright query", () => {
  it("prints one item to a line", async () => {
    const at = folderWith({ "a.xml": '<a><b n="1">x</b><b n="2">y</b></a>' });
    expect(await run(at(), tagwright("query", "a/b[1], //@n, count(//b), //c", "a.xml"))).toEqual({
      status: 0,
      stdout: '<b n="1">x</b>\n1\n2\n2\n',
      stderr: "",
    });
  });

  it("places a fault in the file that holds it", async () => {
    const at = folderWith({
      "a.xml": "<a>\n<b></a>",
      "c.xml": '<!DOCTYPE c [<!ENTITY d SYSTEM "d.ent">]><c>&d;</c>',
      "d.ent": "\n\n<d></e>",
    });
    expect(await run(at(), tagwright("query", "/", "a.xml"))).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^a\.xml:2:\d+: \w.*\n$/),
    });
    expect((await run(at(), tagwright("query", "/", "c.xml"))).stderr).toContain(`${at("d.ent")}:3:`);
  });

  it("reads outside the root only as --root or --catalog allows", async () => {
    const at = folderWith({
      "docs/a.xml": '<!DOCTYPE a [<!ENTITY e PUBLIC "-//E//EN" "../e.ent">]><a>&e;</a>',
      "e.ent": "kite",
      "catalog.xml": catalogOf('<public publicId="-//E//EN" uri="e.ent"/>'),
    });
    const query = (...flags) => run(at("docs"), tagwright("query", "string(/a)", "a.xml", ...flags));
    const [alone, rooted, catalogued] = await Promise.all([
      query(),
      query("--root", ".."),
      query("--catalog", "../catalog.xml"),
    ]);
    expect(alone.stdout).not.toContain("kite");
    expect(alone.stderr).toContain("outside the project root");
    expect([rooted.stdout, catalogued.stdout]).toEqual(["kite\n", "kite\n"]);
  });

  it("ends quietly when its reader does", async () => {
    const { child, exited } = start(
      folderWith({ "a.xml": "<a/>" })(),
      tagwright("query", "1 to 100000", "a.xml"),
    );
    child.stdout.destroy();
    expect([await text(child.stderr), await exited]).toEqual(["", 0]);
  });
});

describe("the library", () => {
  const evaluate = (code, ...flags) =>
    run(installed, [process.execPath, ...flags, "--input-type=module", "--eval", code]);

  it("opens a file in Node", async () => {
    const file = folderWith({ "a.xml": "<a  b='c'/>" })("a.xml");
    const code = `import { openDocument } from "tagwright"; console.log((await openDocument(${JSON.stringify(file)})).toXml())`;
    expect((await evaluate(code)).stdout).toBe("<a  b='c'/>\n");
  });

  it("offers a browser everything but files, and imports nothing of Node's there", async () => {
    const code =
      'const { parseDocument, openDocument } = await import("tagwright"); console.log(typeof parseDocument, typeof openDocument)';
    expect((await evaluate(code, "--conditions=browser")).stdout).toBe("function undefined\n");

    const files = new Set([join(installed, "dist/lib/browser.js")]);
    for (const file of files) {
      for (const [, id] of readFileSync(file, "utf8").matchAll(
        /(?:from |import[ (])"((?:node:|\.\.?\/)[^"]+)"/g,
      )) {
        expect(id).not.toMatch(/^node:/);
        files.add(resolve(file, "..", id));
      }
    }
    expect(files.size).toBeGreaterThan(1);
  });
});

describe("tagwright validate", () => {
  const topic = (body) =>
    `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="t"><title>${body}</title></topic>`;
  const files = {
    "guide/good.dita": topic(""),
    "guide/more/bad.dita": topic("<note/>"),
    "guide/torn.xml": "<a>\n<b></a>",
    "guide/notes.txt": "<",
    "guide/.hidden/torn.xml": "<",
    "warned.xml": '<!DOCTYPE a [<!ENTITY e SYSTEM "gone.xml">]><a>&e;</a>',
    "a.xml": '<?xml-model href="urn:a"?><a><b/></a>',
    "tagwright.json": "{}",
    "typed/a.xml": '<?xml-model href="../a.rnc"?><a><b/></a>',
    "stray.dita": topic("").replace("\n", " stray\n"),
    "pasted.dita": topic("").replace(" ", "\u00a0"),
    "a.rnc": "element a { empty }",
    "broken.rnc": "\nelement",
    "catalog.xml": catalogOf('<uri name="urn:a" uri="a.rnc"/>'),
  };
  const validate = (at, ...args) => run(at(), tagwright("validate", ...args));

  it("prints the problems of files and folders, as text or JSON", async () => {
    const at = folderWith(files);
    const [plain, json] = await Promise.all([
      validate(at, "guide"),
      validate(at, "guide", "guide/good.dita", "--json"),
    ]);
    expect(plain).toMatchObject({ status: 1, stderr: "" });
    expect(plain.stdout.split("\n")).toEqual([
      expect.stringMatching(
        /^guide\/more\/bad\.dita:2:22: `note` is not allowed in `title`\. Allowed here: text, /,
      ),
      expect.stringMatching(/^guide\/torn\.xml:2:\d+: /),
      "",
    ]);
    const problem = { line: 2, column: expect.any(Number), severity: "error", message: expect.any(String) };
    expect(json.status).toBe(1);
    expect(JSON.parse(json.stdout)).toEqual([
      { file: "guide/good.dita", problems: [] },
      {
        file: "guide/more/bad.dita",
        problems: [{ ...problem, source: "grammar", code: "unexpected-element" }],
      },
      { file: "guide/torn.xml", problems: [{ ...problem, source: "xml", code: "ill-formed" }] },
    ]);
  });

  it.each([
    [["guide/good.dita", "warned.xml"], 0, /^warned\.xml:1:48: warning: .*gone\.xml.*\n$/],
    [["a.xml", "--schema", "a.rnc"], 1, /^a\.xml:1:30: `b` is not allowed/],
    [["a.xml", "--catalog", "catalog.xml"], 1, /^a\.xml:1:30: `b` is not allowed/],
    [["typed"], 1, /^typed\/a\.xml:1:33: `b` is not allowed/],
    [["stray.dita"], 1, /^stray\.dita:1:\d+: Text is not allowed outside the root element\.\n$/],
    [["pasted.dita"], 1, /^pasted\.dita:1:10: The DTD needs a space here, not a no-break space/],
    [["a.xml", "--schema", "broken.rnc"], 2, /^broken\.rnc:2:\d+: /],
    [["a.xml", "--schema", "none.rnc"], 2, /^Cannot read none\.rnc: it does not exist/],
    [["none.xml"], 2, /^Cannot open none\.xml: it does not exist/],
  ])("with %j exits with %i", async (args, expected, message) => {
    const { stdout, stderr, status } = await validate(folderWith(files), ...args);
    expect(status).toBe(expected);
    expect(status === 2 ? stderr : stdout).toMatch(message);
  });

  it("follows a map or book, and reports each broken reference once, in the file that holds it", async () => {
    const docbook = 'xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude"';
    const at = folderWith({
      "doc/a.ditamap":
        '<map><topicref href="t/a.dita"/><topicref href="t/a.dita" keys="a"/>\n<topicref href="gone.dita"/></map>',
      "doc/t/a.dita": topic('<ph keyref="a"/><ph keyref="nokey"/><image href="../../../out.png"/><note/>'),
      "book.xml": `<book ${docbook} xml:id="b"><title/><xi:include href="c.xml"/></book>`,
      "c.xml": `<chapter ${docbook}><title/><para><xref linkend="b"/><xref linkend="noid"/></para></chapter>`,
    });
    const { status, stdout } = await validate(at, "doc/a.ditamap", "book.xml", "--json");
    const found = JSON.parse(stdout).flatMap(({ file, problems }) =>
      problems.map(({ line, source, message }) => `${file}:${line} ${source} ${message}`),
    );
    expect(status).toBe(1);
    expect(found).toEqual([
      'doc/a.ditamap:2 reference The file "gone.dita" was not found.',
      'c.xml:1 reference There is no id "noid" in this publication.',
      'doc/t/a.dita:2 reference The key "nokey" is not defined.',
      expect.stringMatching(/^doc.t.a.dita:2 reference .*out.png.*outside the project root/),
      expect.stringMatching(/^doc.t.a.dita:2 grammar `note`/),
    ]);
  });

  it("shows progress on a terminal, within one line", () => {
    let drawn = "";
    const progress = new Progress({ isTTY: true, columns: 12, write: (text) => (drawn += text) }, 3);
    progress.show(2, "guide/good.dita");
    progress.conclude("Done.");
    expect(drawn.split("\r\x1b[K")).toEqual(["", "2/3 guide/g", "Done.\n"]);
  });
});

describe("tagwright review", () => {
  const pending =
    '<r>a<?oxy_insert_start author="A" timestamp="20260114T093005+0100"?>b<?oxy_insert_end?>\n' +
    '<?oxy_delete author="B" content="c"?></r>\n';

  it("lists the marks with their places", async () => {
    const folder = folderWith({ "a.xml": pending })();
    expect((await run(folder, tagwright("review", "list", "a.xml"))).stdout).toBe(
      'a.xml:1:69: insert by A at 20260114T093005+0100 "b"\na.xml:2:38: delete by B "c"\n',
    );
    const { stdout } = await run(folder, tagwright("review", "list", "a.xml", "--json", "--author", "B"));
    expect(JSON.parse(stdout)).toMatchObject([{ kind: "delete", author: "B", timestamp: "", text: "c" }]);
  });

  it("prints the result, or writes it where it is told", async () => {
    const folder = folderWith({ "a.xml": pending })();
    const read = (name) => readFileSync(join(folder, name), "utf8");
    expect(await run(folder, tagwright("review", "accept", "a.xml"))).toMatchObject({
      stdout: "<r>ab\n</r>\n",
      status: 0,
    });
    await run(folder, tagwright("review", "reject", "a.xml", "--author", "A", "-o", "b.xml"));
    expect([read("a.xml"), read("b.xml")]).toEqual([
      pending,
      '<r>a\n<?oxy_delete author="B" content="c"?></r>\n',
    ]);
    await run(folder, tagwright("review", "reject", "a.xml", "--write"));
    expect(read("a.xml")).toBe("<r>a\nc</r>\n");
  });
});

describe("tagwright publish", () => {
  it("lists broken references with their places, and exits with 1", async () => {
    const at = folderWith({
      "a.xml": `<article xmlns="http://docbook.org/ns/docbook"><title>A</title>\n<para><xref linkend="gone"/></para></article>`,
    });
    const { stderr, status } = await run(
      at(),
      tagwright("publish", "a.xml", "--to", "html", "-o", "out/a.html"),
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^a\.xml:2:7: .*gone/)]);
    expect(readFileSync(at("out/a.html"), "utf8")).toContain("<title>A</title>");
  });
});

describe("with 256 MB of memory", () => {
  const nested = (levels) => ({ "a.xml": `${"<a>".repeat(levels)}x${"</a>".repeat(levels)}` });
  const numbers = (count) => Array.from({ length: count }, (_, number) => number);

  function entities(levels, copies, innermost = "x") {
    const value = (level) => (level === 0 ? innermost : `&e${level - 1};`.repeat(copies));
    const declarations = numbers(levels).map((level) => `<!ENTITY e${level} "${value(level)}">`);
    return { "a.xml": `<!DOCTYPE a [<!ELEMENT a ANY>${declarations.join("")}]><a>&e${levels - 1};</a>` };
  }

  function includes(levels, copies = 1) {
    const nameOf = (level) => (level === 0 ? "a.xml" : `${level}.xml`);
    const include = (level) =>
      `<include xmlns="http://www.w3.org/2001/XInclude" href="${nameOf(level + 1)}"/>`;
    const content = (level) => (level < levels ? include(level).repeat(copies) : "x");
    return Object.fromEntries(
      numbers(levels + 1).map((level) => [nameOf(level), `<a>${content(level)}</a>`]),
    );
  }

  function capped(files, ...args) {
    const [node, ...command] = tagwright(...args, "a.xml");
    return run(folderWith(files)(), [node, "--max-old-space-size=256", ...command]);
  }

  it.each([
    ["nesting limit of 500", () => nested(500), () => nested(501)],
    ["depth limit of 40", () => entities(40, 1), () => entities(41, 1)],
    ["expansion limit of 50 MB", () => entities(2, 49, "x".repeat(2 ** 20)), () => entities(12, 10)],
    ["limit of 50 levels", () => includes(50), () => includes(51)],
  ])("the %s is named, and what is within it works", async (limit, within, past) => {
    const [accepted, refused] = await Promise.all([capped(within(), "validate"), capped(past(), "validate")]);
    expect(accepted).toMatchObject({ status: 0 });
    expect(refused).toMatchObject({ status: 1, stdout: expect.stringContaining(limit) });
  });

  it("includes that double at each level are refused", async () => {
    expect(await capped(includes(40, 2), "validate")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("limit of 100000 references"),
    });
    const { status, stderr } = await capped(includes(40, 2), "publish", "--to", "html", "-o", "a.html");
    expect([status, stderr]).toEqual([1, expect.stringContaining("limit of 100000 references")]);
  });
});
