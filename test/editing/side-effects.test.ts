/** Side effects of everyday keys that the writer must not be left with unawares. */
import { expect, test } from "vitest";
import { ditaTopic, editIn, open } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);

test("Down out of a final code block, and Up again, leaves no paragraph", async () => {
  await inTopic("<codeblock>a‸b</codeblock>", ["ArrowDown", "ArrowUp"], "<codeblock>a‸b</codeblock>");
  await inTopic("<pre>a‸</pre>", ["ArrowDown", { type: "x" }, "ArrowUp"], "<pre>a</pre><p>x</p>");
});

test.for([
  ['<p id="a">One.</p><p>‸Two.</p>', 1],
  ['<p>One.</p><p id="a">‸Two.</p>', 1],
  ['<p/><p id="a">‸Two.</p>', 0],
  ["<p>One.</p><p>‸Two.</p>", 0],
])("a join says so if an id comes to name more text: %s", async ([body, count]) => {
  const [doc, said] = [await open(ditaTopic(body)), []];
  doc.editor.warn = (notice) => said.push(notice);
  expect(await doc.press("Backspace")).toBeUndefined();
  expect(said).toEqual(Array(count).fill(expect.stringMatching(/“a” now names the joined text/)));
});

test("text that Enter turns into paragraphs is indented as the file is", () =>
  inTopic(
    "\n  <note>One.‸</note>\n",
    ["Enter", { type: "Two." }],
    "\n  <note>\n    <p>One.</p>\n    <p>Two.</p>\n  </note>\n",
  ));
