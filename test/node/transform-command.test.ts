import { chmodSync, existsSync, readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { runCommand } from "../../src/cli/index.ts";
import { IDENTITY, stylesheet } from "../transform/support.ts";
import { folderWith } from "./support.ts";

afterEach(() => void vi.restoreAllMocks());

/** A word with a dot or a slash in it is a path in the folder. What is printed comes back with such paths too. */
async function tagwright(at, line) {
  let printed = "";
  const print = (text) => !!(printed += Buffer.from(text).toString());
  vi.spyOn(process.stdout, "write").mockImplementation(print);
  for (const name of ["log", "error"] as const)
    vi.spyOn(console, name).mockImplementation((text) => print(`${text}\n`));
  await runCommand(
    line.split(" ").map((word) => (/[./]/.test(word) ? at(word) : word)),
    {},
  );
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  return { status, printed: printed.replaceAll(at("/"), "") };
}

const read = (at, name) => readFileSync(at(name), "utf8");

const TRACKING = '<?oxy_options track_changes="on"?>';

describe("transform", () => {
  test("--write leaves a file that would become invalid, and writes the others", async () => {
    const strict = "<!DOCTYPE d [<!ELEMENT d (b)><!ELEMENT b EMPTY>]><d><b/></d>";
    const at = folderWith({ "a.xml": strict, "b.xml": "<d><b/></d>", "s.xq": "rename node //b as 'c'" });
    expect(await tagwright(at, "transform a.xml b.xml --xquery s.xq --write")).toEqual({
      status: 1,
      printed: expect.stringMatching(/^a\.xml:1:\d+: It was left as it is[^]*`c`/),
    });
    expect([read(at, "a.xml"), read(at, "b.xml")]).toEqual([strict, "<d><c/></d>"]);
  });

  test("--write warns if it cannot tell which of two elements the script removed", async () => {
    const at = folderWith({
      "d.xml": '<!DOCTYPE d [<!ENTITY e "A">]><d><p>A</p><p>&e;</p></d>',
      "s.xq": "delete node //p[1]",
    });
    expect((await tagwright(at, "transform d.xml --xquery s.xq --write")).printed).toContain(
      "the right one is left",
    );
  });

  test("--write tracks the change of a file that keeps tracking on", async () => {
    const at = folderWith({ "d.xml": `<d>a<b/></d>${TRACKING}`, "s.xq": "delete node //b" });
    await tagwright(at, "transform d.xml --xquery s.xq --write --author Ann");
    expect(read(at, "d.xml")).toContain('<?oxy_delete author="Ann"');
  });

  test.each([
    ["//p[1]", 1, undefined],
    ["<report>{count(//p)}</report>", 1, undefined],
    ["<e>{/d/node()}</e>", 0, "<e><p>The first of them.</p><p>More.</p></e>"],
  ])("--write does not put an extract or a report in a file's place: %s", async (script, status, after) => {
    const before = "<d><p>The first of them.</p><p>More.</p></d>";
    const at = folderWith({ "d.xml": before, "s.xq": script });
    expect((await tagwright(at, "transform d.xml --xquery s.xq --write")).status).toBe(status);
    expect(read(at, "d.xml")).toBe(after ?? before);
  });

  test.each([
    ["replace value of node //@a with replace(//@a, 'http', 'https')", 'a="https://&e;/"', ""],
    ["rename node //@a as 'b'", 'b="http://&e;/"', ""],
    [
      "replace value of node //@a with upper-case(//@a)",
      'a="HTTP://HOST/"',
      "no longer follows the entity `&e;`",
    ],
  ])("--write keeps an entity in an attribute, or says so: %s", async (script, after, warning) => {
    const file = (attribute) => `<!DOCTYPE d [<!ENTITY e "host">]><d ${attribute}/>`;
    const at = folderWith({ "d.xml": file('a="http://&e;/"'), "s.xq": script });
    const { printed } = await tagwright(at, "transform d.xml --xquery s.xq --write");
    expect([read(at, "d.xml"), printed]).toEqual([
      file(after),
      warning ? expect.stringContaining(warning) : "d.xml\n",
    ]);
  });

  test.each([
    ["normalize-space(/d), /d/normalize-space(), /d => normalize-space()", "a\u00a0b a\u00a0b a\u00a0b"],
    ["xs:date('2020-01-02'), 1 = 1", "2020-01-02 true"],
    ["$n + 1", "4"],
  ])("an XQuery has the standard's values: %s", async (body, printed) => {
    const at = folderWith({
      "d.xml": "<d> a&#160;b </d>",
      "s.xq": `declare variable $n as xs:integer external := 1; ${body}`,
    });
    expect(await tagwright(at, "transform d.xml --xquery s.xq --param n=3")).toEqual({ status: 0, printed });
  });

  test.each(["\nreplace value of node /d with\n  xs:integer('x')", "1,\n2,\n  missing()"])(
    "an XQuery that fails names its line: %j",
    async (script) => {
      const at = folderWith({ "d.xml": "<d/>", "s.xq": script });
      expect((await tagwright(at, "transform d.xml --xquery s.xq")).printed).toMatch(/^s\.xq:3:3: /);
    },
  );

  test("--write keeps a file's encoding, and --tracked can be rejected", async () => {
    const bytes = (word) =>
      Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>\r\n<d>é ${word}</d>`, "utf16le");
    const at = folderWith({
      "d.xml": bytes("old"),
      "e.xml": "<d/>",
      "s.xq": "for $t in //text() return replace value of node $t with replace($t, 'old', 'new')",
    });
    expect(await tagwright(at, "transform d.xml e.xml --xquery s.xq --write --tracked --author Ann")).toEqual(
      { status: 0, printed: "d.xml\n" },
    );
    expect(readFileSync(at("d.xml"), "utf16le")).toMatch(/oxy_insert_start author="Ann".*new/);
    await tagwright(at, "review reject d.xml --write");
    expect(readFileSync(at("d.xml"))).toEqual(bytes("old"));
    await tagwright(at, "transform d.xml --xquery s.xq --write");
    expect(readFileSync(at("d.xml"))).toEqual(bytes("new"));
  });

  test("a failure on one file leaves all as they were", async () => {
    const script = stylesheet(
      `${IDENTITY}<xsl:template match="x"/>\n<xsl:template match="y"><xsl:message terminate="yes">No y.</xsl:message></xsl:template>`,
    );
    const at = folderWith({ "a.xml": "<d><x/></d>", "b.xml": "<d><y/></d>", "s.xsl": script });
    expect(await tagwright(at, "transform a.xml b.xml --xslt s.xsl --write")).toEqual({
      status: 1,
      printed: expect.stringMatching(/b\.xml:1:1: .*\ns\.xsl:3:1: No y\./),
    });
    expect(read(at, "a.xml")).toBe("<d><x/></d>");
  });

  test("further results stay under the output folder", async () => {
    const script = stylesheet(
      '<xsl:template match="/"><r/><xsl:result-document href="{*}" method="text">more</xsl:result-document></xsl:template>',
    );
    const at = folderWith({
      "in.xml": "<d>parts/more.txt</d>",
      "out.xml": "<d>../more.txt</d>",
      "s.xsl": script,
    });
    expect(await tagwright(at, "transform out.xml --xslt s.xsl -o site/r.xml")).toEqual({
      status: 2,
      printed: expect.stringContaining("outside the output folder"),
    });
    expect([existsSync(at("more.txt")), existsSync(at("site"))]).toEqual([false, false]);
    expect((await tagwright(at, "transform in.xml --xslt s.xsl -o site/r.xml")).status).toBe(0);
    expect([read(at, "site/r.xml"), read(at, "site/parts/more.txt")]).toEqual([
      expect.stringContaining("<r/>"),
      "more",
    ]);
  });

  test("-o never replaces the source", async () => {
    const at = folderWith({ "d.xml": "<d/>", "s.xq": "<e/>" });
    expect(await tagwright(at, "transform d.xml --xquery s.xq -o d.xml")).toEqual({
      status: 2,
      printed: expect.stringContaining("--write"),
    });
  });
});

describe("validate --fix", () => {
  const topic = (body) =>
    `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="t"><title>T</title><body>${body}</body></topic>`;
  const rules = (context, test, activity) =>
    `<schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:sqf="http://www.schematron-quickfix.com/validator/process" queryBinding="xslt2"><pattern><rule context="${context}">
    <report test="${test}" sqf:fix="f">Wrong.</report><sqf:fix id="f"><sqf:description><sqf:title>Mend</sqf:title></sqf:description>${activity}</sqf:fix></rule></pattern></schema>`;

  test("makes what needs no judgement, and leaves the rest", async () => {
    const body = (type, id, href) =>
      `<note type="${type}" audiance="staff"/><p id="p"/><p id="${id}"><xref href="${href}#t"/></p>`;
    const at = folderWith({
      "tagwright.json": "{}",
      "a.dita": topic(body("TIP", "p", "b.dita")),
      "new/b.dita": topic(""),
    });
    const { status, printed } = await tagwright(at, "validate a.dita --fix");
    expect(read(at, "a.dita")).toBe(topic(body("tip", "p-2", "new/b.dita")));
    expect([status, printed.match(/: fixed: /g).length]).toEqual([1, 3]);
    expect(printed).toContain("audiance");
  });

  test("of two duplicates, one is deleted and not both", async () => {
    const at = folderWith({
      "d.xml": "<d><i>a</i><i>a</i></d>",
      "r.sch": rules("i", "count(../i[. = current()]) > 1", "<sqf:delete/>"),
    });
    expect(await tagwright(at, "validate d.xml --schema r.sch --fix")).toEqual({
      status: 0,
      printed: "d.xml:1:4: fixed: Mend\n",
    });
    expect(read(at, "d.xml")).toBe("<d><i>a</i></d>");
  });

  test("a file that cannot be written does not stop the others", async () => {
    const at = folderWith({
      "a.xml": "<d><i/></d>",
      "b.xml": "<d><i/></d>",
      "r.sch": rules("i", "true()", "<sqf:delete/>"),
    });
    chmodSync(at("a.xml"), 0o444);
    expect(await tagwright(at, "validate a.xml b.xml --schema r.sch --fix")).toEqual({
      status: 1,
      printed: expect.stringMatching(
        /^a\.xml:1:4: not fixed: .*read-only.*\nb\.xml:1:4: fixed: Mend\na\.xml:1:4: Wrong\.\n$/,
      ),
    });
  });

  test("a file that keeps tracking on has its fixes tracked", async () => {
    const at = folderWith({
      "d.xml": `<d>a<i/></d>${TRACKING}`,
      "r.sch": rules("i", "true()", "<sqf:delete/>"),
    });
    expect((await tagwright(at, "validate d.xml --schema r.sch --fix")).status).toBe(0);
    expect(read(at, "d.xml")).toMatch(/^<d>a<\?oxy_delete author="[^"]+"/);
  });

  test.each([
    "<title>a</title>",
    '<x:element xmlns:x="http://www.w3.org/1999/XSL/Transform" name="title">a</x:element>',
  ])("a new element is the document's, and not Schematron's: %s", async (content) => {
    const at = folderWith({
      "d.xml": '<d xmlns="urn:d"/>',
      "r.sch": rules("/*", "not(*)", `<sqf:add>${content}</sqf:add>`),
    });
    await tagwright(at, "validate d.xml --schema r.sch --fix");
    expect(read(at, "d.xml")).toBe('<d xmlns="urn:d"><title>a</title></d>');
  });

  test("a word that a tracked change cuts in two is fixed", async () => {
    const file = (one, other) => `<d>${one}<?oxy_insert_start author="a"?>${other}<?oxy_insert_end?></d>`;
    const mend = '<sqf:stringReplace regex="colour">color</sqf:stringReplace>';
    const at = folderWith({
      "d.xml": file("co", "lour"),
      "r.sch": rules("text()", "contains(., 'colour')", mend),
    });
    await tagwright(at, "validate d.xml --schema r.sch --fix");
    expect(read(at, "d.xml")).toBe(file("co", "lor"));
  });

  test("a fix that does not help is not made", async () => {
    const at = folderWith({ "d.xml": "<d/>", "r.sch": rules("d", "true()", `<sqf:add select="'x'"/>`) });
    expect((await tagwright(at, "validate d.xml --schema r.sch --fix")).printed).toContain(
      "not fixed: “Mend” does not remove the problem.",
    );
    expect(read(at, "d.xml")).toBe("<d/>");
  });

  test("a fix in another file is made once for each problem", async () => {
    const add = `<sqf:add match="doc('keys.xml')/keys" position="last-child" node-type="element" target="k" select="$key"/>`;
    const at = folderWith({
      "d.xml": "<d><k>a</k><k>b</k><k>a</k></d>",
      "keys.xml": "<keys/>",
      "r.sch": rules("d/k", "not(. = doc('keys.xml')//k)", `<let name="key" value="string()"/>${add}`),
    });
    expect((await tagwright(at, "validate d.xml --schema r.sch --fix")).status).toBe(0);
    expect(read(at, "keys.xml")).toBe("<keys><k>a</k><k>b</k></keys>");
  });
});
