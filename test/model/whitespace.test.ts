import { expect, test } from "vitest";
import { ditaTopic, editIn, open } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);

test.each([
  ["indentation between blocks is layout", "\n  <p>a</p>\n  <p>b</p>\n", "|a||b|"],
  ["a run of whitespace is one space", "<p>a \n\t b</p>", "|a b|"],
  ["a line break at a block's edge is layout", "<p>\n  a\n</p>", "|a|"],
  ["a plain space at a block's edge is content", "<p> a </p>", "| a |"],
  ["a line break between inline elements is a space", "<p><b>a</b>\n<i>b</i></p>", "||a| |b||"],
  ["a line break beside a nested block is layout", "<p>a\n<ul><li>b</li></ul>\nc</p>", "|a||b||c|"],
  ["preformatted text keeps everything", "<pre>\n a  b\r\n</pre>", "|\n a  b\n|"],
  ["so does xml:space", '<p xml:space="preserve">a  <b> b\n</b></p>', "|a  | b\n||"],
  ["a character reference is never layout", "<p>&#10;a&#32;&#32;b</p>", "|\na  b|"],
  ["a no-break space is not whitespace", "<p>\u00a0\u00a0</p>", "|\u00a0\u00a0|"],
])("%s", async (_, body, content) => {
  const doc = await open(ditaTopic(body));
  expect(doc.controller.getContentCharSequence().slice(6, -3).replaceAll("\0", "|")).toBe(content);
  expect(doc.toXml()).toBe(ditaTopic(body));
});

test("text typed at a block's edge gains no space from the layout there", () =>
  inTopic("<p>\n  <b>a‸</b>\n</p>", ["Home", "x", "End", "y"], "<p>\n  x<b>a</b>y\n</p>"));

test("an element moved into preformatted text shows the line break that it is saved with", () =>
  inTopic(
    "<pre>x</pre><p><b>a‸\n b</b></p>",
    [
      (doc) =>
        doc.structure.move(
          [doc.structure.current()],
          doc.controller.getXPathLocationOffset("//pre", "Inside as last child"),
        ),
    ],
    "<pre>x<b>a\n b</b></pre><p></p>",
  ));

test("unwrapping CDATA respells what it held", () =>
  inTopic("<pre><![CDATA[‸<a]]]]><![CDATA[>]]></pre>", ["Backspace"], "<pre>&lt;a]]&gt;</pre>"));
