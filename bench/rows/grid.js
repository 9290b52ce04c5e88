import { Document } from "../documents.js";
import { editing } from "../editor.js";

const record = (n) =>
  `  <part id="p${n}"><name>Part ${n}</name><price>${(n * 37) % 1000}</price><bin>A${n}</bin></part>\n`;

/** A value is typed in a row in the middle. The key that is timed takes it, and moves to the next row. */
function inGrid(rows) {
  const text = () => `<stock>\n${Array.from({ length: rows }, (_, n) => record(n)).join("")}</stock>\n`;
  return editing(new Document(`grid-${rows}.xml`, `${rows} rows`, text, /Part \d+/g), {
    async prepare({ page }) {
      await page.getByRole("button", { name: "Show or leave the grid" }).click();
      await page.locator(".grid-table:focus").waitFor();
      await page.keyboard.press("ArrowRight");
    },
    async measure(editor) {
      await editor.page.keyboard.type("changed");
      return editor.timeEdit("Enter");
    },
    count: 8,
  });
}

export default {
  title: "Edit a cell of a grid",
  shapes: ["nested"],
  contenders: () => ({ long: inGrid(20_000), short: inGrid(200) }),
  targets: [{ of: "long", against: "short", within: 2 }],
};
