import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { validateDocument } from "../../src/framework/index.ts";
import { openProject } from "../../src/node/index.ts";
import { runJob } from "../../src/node/xslt/index.ts";
import { folderWith } from "../node/support.ts";
import { urlOf } from "./support.ts";

const BODIES = { topic: "body", concept: "conbody", task: "taskbody", reference: "refbody" };
const typed = (type, body, after = "") =>
  `<!DOCTYPE ${type} PUBLIC "-//OASIS//DTD DITA ${type[0].toUpperCase()}${type.slice(1)}//EN" "${type}.dtd">
<${type} id='t'>\n  <title>T</title>\n  <${BODIES[type]}>${body}</${BODIES[type]}>${after}\n</${type}>\n`;

/** Gives each file's new text, which must be valid. */
async function refactored(name, files, parameters) {
  const at = folderWith(files);
  const project = await openProject(at(), { author: "" });
  const text = readFileSync(
    new URL(`../../frameworks/dita/refactorings/${name}.xsl`, import.meta.url),
    "utf8",
  );
  const sources = Object.keys(files).map((path) => ({ url: urlOf(at(path)) }));
  const job = {
    language: "xslt",
    mode: "edit",
    script: { url: urlOf(at("script.xsl")), text },
    sources,
    parameters: parameters(sources),
  };
  const results = await runJob(project, job);
  for (const { url, result } of results)
    expect(await validateDocument(result.text, { url, load: project.load }), result.text).toEqual([]);
  return results.map(({ result }) => result.text);
}

const wordsOf = (xml) => xml.replace(/<[^>]*>/g, " ").match(/\S+/g);

describe("converting a topic", () => {
  const SAMPLES = {
    "task.dita": typed(
      "task",
      `<prereq>Have <b>glue</b>.</prereq><context><p>Why.</p></context><steps><step id="s" audience="new"><cmd>Cut.</cmd><info>Slowly.</info><substeps><substep><cmd>Left.</cmd></substep></substeps><choices><choice>Or not.</choice></choices></step></steps><result>Done.</result>`,
    ),
    "concept.dita": typed(
      "concept",
      `<p>Why&#33;</p><ol><li id="s">Cut <b>it</b>.<p>Slowly.</p></li><li><p>Glue.</p></li></ol><section audience="new"><title>More</title><p>Words.</p></section>`,
    ),
    "reference.dita": typed(
      "reference",
      `<refsyn>Syntax.</refsyn><properties><property><proptype>a</proptype><propvalue>b</propvalue></property></properties>`,
    ),
    "topic.dita": typed("topic", `<section><p>One.</p></section><p>Loose.</p><example>Two.</example>`),
  };

  test("keeps a topic of DITA 2.0 in that version", async () => {
    const concept = typed("concept", "<section><title>More</title><video/></section>").replace(
      "DITA ",
      "DITA 2.0 ",
    );
    const [task] = await refactored("convert-topic", { "a.dita": concept }, () => ({ type: "task" }));
    expect(task).toMatch(/DITA 2.0 Task.*<context><div>.*<video\/><\/div>/s);
  });

  test.each(Object.keys(BODIES))("to a %s keeps every word, id and condition, and is valid", async (type) => {
    const results = await refactored("convert-topic", SAMPLES, () => ({ type }));
    Object.values(SAMPLES).forEach((sample, index) => {
      expect(results[index]).toContain(typed(type, "").split("\n  <title>")[0]);
      expect(wordsOf(results[index])).toEqual(wordsOf(sample));
      expect(results[index].match(/ \w+=["'][^"']*/g)).toEqual(sample.match(/ \w+=["'][^"']*/g));
    });
    if (type === "task")
      expect(results[1]).toContain(
        '<context><p>Why&#33;</p></context><steps><step id="s"><cmd>Cut <b>it</b>.</cmd><info><p>Slowly.</p></info></step><step><cmd>Glue.</cmd></step></steps>',
      );
  });
});

test("a section becomes a nested topic, and the links into it follow", async () => {
  const section = `\n    <section id="care" audience='new'>\n      <title>Care</title>\n      <p id="dry">Dry &#233;. <xref href="#./intro"/></p>\n    </section>`;
  const intro = (target) => `\n    <p id="intro"><xref href="${target}"/></p>`;
  const other = (...targets) =>
    typed("topic", `<p>${targets.map((each) => `<xref href='../a.dita#${each}'/>`).join("")}</p>`);
  const files = {
    "a.dita": typed("concept", `${intro("#./dry")}${section}\n  `),
    "sub/b.dita": other("t/care", "t/dry", "t/intro"),
  };
  const results = await refactored("section-to-topic", files, ([{ url }]) => ({
    currentFileURL: url,
    currentElementLocation: "/concept/conbody/section/p",
  }));
  const nested = `\n  <concept id="care" audience='new'>\n    <title>Care</title>\n    <conbody>\n      <p id="dry">Dry &#233;. <xref href="#t/intro"/></p>\n    </conbody>\n  </concept>`;
  expect(results).toEqual([
    typed("concept", `${intro("#care/dry")}\n  `, nested),
    other("care", "care/dry", "t/intro"),
  ]);
});
