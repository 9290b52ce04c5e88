import { describe, expect, it } from "vitest";
import { ditaTask, ditaTopic, docbookChapter, edit, open, show } from "../support/editing.ts";

/** Options under which DITA and DocBook documents have these actions. The first has the id `it`. */
function withActions(...actions) {
  const declared = actions.map((action, index) => ({
    id: index ? `it${index}` : "it",
    label: "It",
    ...action,
  }));
  const files = Object.fromEntries(
    ["DITA", "DocBook 5"].map((base, index) => [
      `file:///${index}/framework.json`,
      JSON.stringify({ version: 1, name: `My ${base}`, extends: base, actions: declared }, undefined, 1),
    ]),
  );
  return {
    frameworks: Object.keys(files),
    readResource: (url) => files[url],
    url: "file:///docs/My%20kite.dita",
  };
}

const op = (operation, args = {}, when?) => ({ operation, arguments: args, when });
const fragment = (xml, more = {}) => op("InsertFragment", { fragment: xml, ...more });
const beside = (insertLocation, insertPosition) => ({ insertLocation, insertPosition });
const surround = (xml) => op("SurroundWithFragment", { fragment: xml });

// prettier-ignore
const CASES = [
  [fragment("<ph>a${caret}b</ph>"), "<p>x‸y</p>", "<p>x<ph>a‸b</ph>y</p>"],
  [fragment("<ph>a</ph>"), "<p>x‸</p>", "<p>x<ph>a</ph>‸</p>"],
  [fragment("<ul>\n <li/>\n</ul>", beside("..", "Inside as last child")), "<p>‸x</p>", "<p>x</p><ul><li‸/></ul>"],
  [fragment("<ul/>", beside(".", "Before")), "<p>‸x</p>", "<ul><li/></ul><p>x</p>"],
  [fragment("<table><tgroup/></table>", beside(".", "After")), "<p>‸x</p>", '<p>x</p><table><tgroup cols="1"><tbody><row><entry/></row></tbody></tgroup></table>'],
  [fragment("<p>n</p>"), "<p>x‸y</p>", "<p>x</p><p>n</p><p>y</p>"],
  [fragment("<li>n</li>"), "<p>x</p>‸", "<p>x</p><ul><li>n</li></ul>"],
  [fragment('<p id="a"/>', beside(".", "After")), '<p id="a">‸x</p>', '<p id="a">x</p><p/>'],
  [fragment("<b>n</b>", beside("text()[2]", "After")), "<p>‸x<i/>y<i/></p>", "<p>x<i/>y<b>n</b><i/></p>"],
  [fragment("<ph/>", { goToNextEditablePosition: false }), "<p>x‸</p>", "<p>x<ph/>‸</p>"],
  [fragment("<zed/>", { insertEvenIfInvalid: true }), "<p>x‸</p>", "<p>x<zed/></p>"],
  [op("InsertOrReplaceFragment", { fragment: "<q>${selection}!</q>" }), "<p>a⟦b<i>&amp;</i>⟧c</p>", "<p>a<q>b<i>&amp;</i>!</q>c</p>"],
  [op("InsertOrReplaceFragment", { fragment: "<note/>", ...beside(".", "Replace") }), "<p>‸a</p>", "<note/>"],
  [surround("<ph><b/><i>${caret}</i></ph>"), "<p>a⟦b⟧c</p>", "<p>a<ph><b>b</b><i>‸</i></ph>c</p>"],
  [surround("<ph/>"), "<p>a⟦b⟧c</p>", "<p>a<ph>⟦b⟧</ph>c</p>"],
  [surround("<ul/>"), "<p>⟦b⟧</p>", "<p><ul><li>b</li></ul></p>"],
  [surround("<section/>"), "<p>⟦b⟧</p>", "<section><p>b</p></section>"],
  [surround("<p/>"), "<p>a⟦b⟧c</p>", "<p>a</p><p>b</p><p>c</p>"],
  [surround("<ph>n</ph>"), "<p>a‸</p>", "<p>a<ph>n</ph></p>"],
  [op("ToggleSurroundWithElement", { element: '<ph rev="1"/>' }), '<p><ph rev="2">⟦a⟧</ph></p>', '<p><ph rev="2"><ph rev="1">a</ph></ph></p>'],
  [op("ToggleSurroundWithElement", { element: '<ph rev="1"/>' }), '<p><ph rev="1">⟦a⟧</ph></p>', "<p>a</p>"],
  [op("InsertOrReplaceText", { text: "<${caret}>" }), "<p>a⟦b⟧c</p>", "<p>a&lt;‸>c</p>"],
  [op("SurroundWithText", { header: "« ", footer: " »" }), "<p>a⟦b⟧c</p>", "<p>a« ⟦b⟧ »c</p>"],
  [op("ReplaceElementContent", { fragment: "<b>n</b>", elementLocation: ".." }), "<p>a<i>‸b</i></p>", "<p><b>n</b></p>"],
  [op("DeleteElement"), "<p>a<i>‸b</i></p>", "<p>a‸</p>"],
  [op("DeleteElements", { elementLocations: "//i | //b | //@rev" }), '<p rev="1">‸a<i><b/></i>b<b/></p>', "<p>ab</p>"],
  [op("UnwrapTags", { unwrapElementLocation: "ancestor::b" }), "<p><b>a<i>‸b</i></b></p>", "<p>a<i>‸b</i></p>"],
  [op("RenameElement", { elementName: "u", elementLocation: "i" }), "<p>‸<i>a</i><i/></p>", "<p><u>a</u><u/></p>"],
  [op("ChangeAttribute", { name: "rev", value: "${xpath_eval(string(.))}" }), "<p>‸a&amp;b</p>", '<p rev="a&amp;b">a&amp;b</p>'],
  [op("ChangeAttribute", { name: "rev" }), '<p rev="1">‸a</p>', "<p>a</p>"],
  [op("ChangeAttribute", { name: "rev", removeIfEmpty: false }), "<p>‸a</p>", '<p rev="">a</p>'],
  [op("ChangeAttribute", { name: "lang", namespace: "http://www.w3.org/XML/1998/namespace", value: "la" }), "<p>‸a</p>", '<p xml:lang="la">a</p>'],
  [op("ChangeAttributes", { elementLocations: "//p", attributeNames: "rev\nprops", values: "1\n" }), '<p props="x">‸a</p><p/>', '<p rev="1">a</p><p rev="1"/>'],
  [op("MoveCaret", { xpathLocation: "following::p", position: "Inside, at the end" }), "<p>‸a</p><p>b</p>", "<p>a</p><p>b‸</p>"],
  [op("MoveCaret", { selection: "Element" }), "<p>‸a</p>", "⟦<p>a</p>⟧"],
  [op("MoveElement", { targetLocation: "following::p", insertPosition: "After", surroundFragment: "<note/>" }), "<p>‸a</p><p>b</p>", "<p>b</p><note><p>a</p></note>"],
  [op("MoveElement", { targetLocation: "preceding::p", insertPosition: "Inside as last child", moveOnlySourceContentNodes: true }), "<p>a</p><p>‸b<i/></p>", "<p>ab<i/></p>"],
  [op("ToggleComment"), "<p>a</p><p>‸b</p>", "<p>a</p><!--<p>b</p>-->"],
  [op("XQuery", { script: 'declare variable $n external; <ol rev="{$n}">{for $li in li order by $li return $li}</ol>', sourceLocation: "..", targetLocation: "..", externalParams: "n=2" }), "<ul><li>‸b &lt;</li><li><b>a</b></li></ul>", '<ol rev="2"><li><b>a</b></li><li>b &lt;</li></ol>'],
  [op("XQuery", { script: "count(//p), '<'", action: "At cursor position" }), "<p>a‸</p>", "<p>a1 &lt;</p>"],
  [fragment("${cfn}|${cfne}|${cfd}|${nothing}"), "<p>‸</p>", "<p>My kite|My kite.dita|/docs|${nothing}</p>"],
  [fragment("${xpath_eval(concat('<b>', count(//p), '</b>'))}${xpath_eval(.)}"), "<p>&lt;i/>‸</p>", "<p>&lt;i/><b>1</b>&lt;i/&gt;</p>"],
  [fragment("${ask('It's for?', generic, '${cfn}', @who)} ${answer(@who)}"), "<p>‸</p>", "<p>My kite My kite</p>"],
];

describe("an operation", () => {
  it.each(CASES)("%j on %s", async (action, before, after) => {
    await edit(ditaTopic(before), [{ run: "it" }], ditaTopic(after), withActions(action));
  });

  it("is tracked, and rejecting gives the old bytes", async () => {
    for (const [action, before] of CASES.filter(([{ operation }]) => operation !== "MoveCaret")) {
      const doc = await open(ditaTopic(before), withActions(action));
      const source = doc.toXml();
      doc.review.tracking = true;
      expect(await doc.run("it"), before).toBeUndefined();
      expect(doc.review.list(), JSON.stringify(action)).not.toEqual([]);
      doc.review.rejectAll();
      expect(doc.toXml(), JSON.stringify(action)).toBe(source);
    }
  });

  it("declares no namespace twice, and indents like the neighbours", async () => {
    const action = fragment(
      '<note xmlns="http://docbook.org/ns/docbook">\n<para/>\n</note>',
      beside(".", "After"),
    );
    const chapter = (more) => docbookChapter(`\n  <title>T</title>\n  <para>a${more}\n`);
    const after = "</para>\n  <note>\n    <para/>\n  </note>";
    await edit(chapter("‸</para>"), [{ run: "it" }], chapter(after), withActions(action));
  });

  it.each([
    [fragment("<zed/>"), /`zed` is not allowed|not allowed here/],
    [fragment("<p/>", { schemaAware: false }), /`p` is not allowed/],
    [surround("<section/>"), /`section` is not allowed/, "<ul><li>⟦a⟧</li><li>b</li></ul>"],
    [surround("<taskbody/>"), /`taskbody` is not allowed/],
    [op("RenameElement", { elementName: "step" }), /`step` is not allowed/],
    [op("DeleteElement", { elementLocation: "/*" }), /root element cannot be deleted/],
    [op("MoveElement", { sourceLocation: "..", targetLocation: "." }), /into itself/],
    [op("UnwrapTags", { unwrapElementLocation: "b" }), /`b` finds nothing here/],
    [op("DeleteElement", {}, "self::li"), /“It” does not apply here/],
    [op("DeleteElement", {}, "self::["), /^framework\.json:6: Bad XPath `self::\[`/],
    [fragment("<b>"), /^framework\.json:6: That is not well-formed/],
    [fragment("<b/>", beside(".", "Above")), /^framework\.json:6: `insertPosition` cannot be “Above”/],
    [op("InsertFragment"), /^framework\.json:6: The argument `fragment` is missing/],
    [fragment("${ask('Who?')}"), /“Who\?” needs an answer/],
    [op("ExecuteMultipleActions", { actionIDs: "it" }), /runs itself/],
    [op("ExecuteCommandLine", { cmdLine: "ls" }), /may not start other programs/],
    [op("org.kites.Fly"), /needs the Java class `org.kites.Fly`/],
    [op("constructor"), /There is no operation `constructor`/],
  ])("%j is refused, and changes nothing", async (action, reason, body = "<p>a⟦b⟧c</p>") => {
    const doc = await open(ditaTopic(body), withActions(action));
    const before = show(doc);
    expect(await doc.run("it")).toMatch(reason);
    expect([show(doc), doc.undo()]).toEqual([before, false]);
  });
});

describe("a condition", () => {
  it.each([
    ["oxy:allows-child-element('b')", true],
    ["oxy:allows-child-element('*:step')", false],
    ["oxy:allows-child-element('*', 'class', ' topic/xref ', true())", true],
    ["oxy:allows-child-element('*', 'class', ' topic/xref ')", false],
    ["oxy:allows-child-element('b', 'href')", false],
    ["oxy:allows-global-element('step')", true],
    ["oxy:current-selected-element()/self::b/parent::cmd is .", true],
    ["count(oxy:selected-elements()) = 1", true],
    ["oxy:is-required-element()", false],
    ["oxy:platform() = 'webapp'", true],
    ["contains(@class, ' task/cmd ')", true],
  ])("%s is %s", async (when, holds) => {
    const task = ditaTask("<title/><taskbody><steps><step><cmd>⟦<b>a</b>⟧</cmd></step></steps></taskbody>");
    const doc = await open(task, withActions(op("MoveCaret", {}, when)));
    expect(doc.actions.get("it").refusal(doc)).toBe(holds ? undefined : "“It” does not apply here.");
  });
});

describe("a sequence of actions with questions", () => {
  const actions = withActions(
    op("ExecuteMultipleActions", { actionIDs: "it1, it2\nit3" }),
    surround("<ph/>"),
    op("DeleteElement", {}, "self::li"),
    op("ChangeAttribute", {
      name: "${ask('Name?', combobox, ('rev':'Revision';'props':'Properties'), 'Revision')}",
      value: "${ask('Value?')}",
    }),
  );

  async function answering(answers) {
    const doc = await open(ditaTopic("<p>⟦a⟧</p>"), actions);
    const asked = [];
    doc.ask = async (_title, questions) => {
      asked.push({ shown: show(doc), questions });
      return answers;
    };
    return { doc, asked, outcome: await doc.run("it") };
  }

  it("asks once, with the document unchanged, and is one undo step", async () => {
    const { doc, asked, outcome } = await answering(["rev", '<"${caret}']);
    expect(asked).toMatchObject([
      {
        shown: ditaTopic("<p>⟦a⟧</p>"),
        questions: [
          { kind: "list", defaultValue: "rev", choices: [{ label: "Revision" }, { value: "props" }] },
          { kind: "text" },
        ],
      },
    ]);
    expect([outcome, doc.toXml()]).toEqual([
      undefined,
      ditaTopic('<p><ph rev="&lt;&quot;${caret}">a</ph></p>'),
    ]);
    expect([doc.undo(), doc.toXml(), doc.undo()]).toEqual([true, ditaTopic("<p>a</p>"), false]);
  });

  it.each([
    [undefined, undefined],
    [["zed", "1"], expect.stringContaining("`zed`")],
  ])("leaves no trace after the answers %j", async (answers, refusal) => {
    const { doc, outcome } = await answering(answers);
    expect([outcome, show(doc), doc.undo()]).toEqual([refusal, ditaTopic("<p>⟦a⟧</p>"), false]);
  });

  it("takes answers from a program, as text", async () => {
    const options = withActions(fragment(`<ph rev='\${ask('Q')}'>\${ask('Q')}</ph>`));
    const steps = [{ run: "it", args: { Q: "<b>'" } }];
    await edit(
      ditaTopic("<p>‸</p>"),
      steps,
      ditaTopic("<p><ph rev='&lt;b&gt;&apos;'>&lt;b&gt;&apos;</ph></p>"),
      options,
    );
  });
});
