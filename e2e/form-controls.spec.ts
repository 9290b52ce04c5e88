import { expect, test } from "./support/page.ts";
import { command } from "./support/shell.ts";

const FRAMEWORK = {
  version: 1,
  name: "Order",
  rules: [{ root: "order" }],
  grammar: "order.rnc",
  stylesheets: ["order.css"],
  extensions: "order.js",
  actions: [
    {
      id: "add",
      label: "Add item",
      operation: "InsertFragment",
      arguments: {
        fragment: "<item>New</item>",
        insertLocation: "/order",
        insertPosition: "Inside as last child",
      },
    },
  ],
};

const GRAMMAR = `start = element order {
  attribute due { text }?, attribute rush { "yes" | "no" }?, attribute wrap { text }?, attribute photo { text }?,
  element remark { text },
  element item { attribute unit { "kg" | "box" }?, attribute count { xsd:integer }?, text }+
}`;

const STYLES = `order, remark, item { display: block; margin: 6px 0 }
order:before(2) { display: block; content: oxy_label(text, oxy_xpath("count(item) || ' items, ' || string-length(item[1]) || ' letters'"), styles, "font-weight: bold") }
order:before {
  display: block;
  content: "Due " oxy_datePicker(edit, "@due", format, "d MMM yyyy", columns, 8)
    oxy_checkbox(edit, "@rush", values, "yes", uncheckedValues, "no", labels, "Rush")
    oxy_popup(edit, "@wrap", values, "paper,bow", selectionMode, multiple)
    oxy_urlChooser(edit, "@photo", columns, 8);
}
order:after { content: oxy_button(actionID, "add") }
remark { visibility: -oxy-collapse-text; content: oxy_textArea(edit, "#text", rows, 2) }
item:before { content: oxy_textfield(edit, "@count", columns, 3) oxy_combobox(edit, "@unit", editable, false) }
item:after {
  content: oxy_buttonGroup(label, "More", actions, oxy_action_list(oxy_action(name, "Drop", operation, "DeleteElementOperation")));
}`;

const MODULE = `export default {
  getAuthorSchemaAwareEditingHandler: () => ({ handleTyping: (offset, text, access) => text === "'" && !access.document.type("’") }),
};`;

const FILES = {
  "order.xml": "<order>\n  <remark>Ring  twice</remark>\n  <item unit='kg'>Flour</item>\n</order>\n",
  "cake.png": "",
  "frameworks/order/framework.json": JSON.stringify(FRAMEWORK),
  "frameworks/order/order.rnc": GRAMMAR,
  "frameworks/order/order.css": STYLES,
  "frameworks/order/order.js": MODULE,
};

test("a trusted framework's form controls edit the document, by keyboard and mouse", async ({
  page,
  workbench,
}) => {
  await workbench.visit(FILES, "order.xml");
  await page.getByRole("button", { name: "Trust and run" }).click();
  const sheet = page.getByRole("textbox", { name: "Document" });
  const label = sheet.locator(".tw-label");
  await expect(label).toHaveAttribute("data-text", "1 items, 5 letters");

  await test.step("Tab goes from control to control, and on into the text", async () => {
    await sheet.getByRole("textbox", { name: "count" }).click();
    await page.keyboard.type("2");
    await page.keyboard.press("Tab");
    await expect(sheet.getByRole("combobox", { name: "unit" })).toBeFocused();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Tab");
    await page.keyboard.type("Ma's ");
    expect(await workbench.xml()).toContain("<item unit='box' count='2'>Ma’s Flour</item>");
    await expect(label).toHaveAttribute("data-text", "1 items, 10 letters");
    await page.keyboard.press("Tab");
    await expect(sheet.getByRole("button", { name: "More" })).toBeFocused();
  });

  await test.step("each kind of control", async () => {
    await sheet.locator("input[type=date]").evaluate((calendar) => {
      calendar.value = "2027-03-09";
      calendar.dispatchEvent(new Event("change"));
    });
    await sheet.getByRole("checkbox", { name: "Rush" }).check();
    await sheet.getByRole("button", { name: "wrap" }).click();
    for (const name of ["bow", "paper"]) await sheet.getByRole("checkbox", { name }).check();
    await page.keyboard.press("Escape");
    await sheet.getByRole("button", { name: "Choose a file" }).click();
    await page.getByRole("option", { name: "cake.png" }).click();
    await sheet.getByRole("button", { name: "Add item" }).click();
    await sheet.getByRole("button", { name: "More" }).first().click();
    await sheet.getByRole("button", { name: "Drop" }).click();
    await sheet.getByRole("textbox", { name: "remark" }).fill("Ring twice <loud>");
    expect(await workbench.save()).toBe(
      '<order due="9 Mar 2027" rush="yes" wrap="paper bow" photo="cake.png">\n' +
        "  <remark>Ring  twice &lt;loud></remark>\n  <item>New</item>\n</order>\n",
    );
  });

  await test.step("undo shows in the control, and the inspector leads to the rule", async () => {
    await workbench.caretAfter("New");
    await page.keyboard.press("ControlOrMeta+Z");
    await expect(sheet.getByRole("textbox", { name: "remark" })).toHaveValue("Ring twice");
    await workbench.caretAfter("New");
    await command(page, "Show the Styles panel");
    await expect(page.getByRole("list", { name: "Rules for item" })).toContainText("margin: 6px 0");
    await page.getByRole("button", { name: "order.css:1", exact: true }).click();
    await expect(page.getByRole("tab", { name: /order.css/ })).toHaveAttribute("aria-selected", "true");
  });
});

const NOTE_STYLES = `note, p { display: block; margin: 40px 0 }
p:hover { color: rgb(0, 0, 200) }
p:focus { background-color: rgb(255, 255, 200) }
note:-oxy-selection-inside { -oxy-floating-toolbar: oxy_button(actionID, "undo") }
p:-oxy-selection-inside {
  -oxy-floating-toolbar: oxy_button(action, oxy_action(name, "Mark", icon, "mark.svg", operation, "SurroundWithFragmentOperation", arg-fragment, "<m/>"))
    "|" oxy_label(text, "For ") oxy_combobox(edit, "@for", values, "all,few", editable, false);
}
m:-oxy-selected { font-weight: bold }
note:before { display: block; content: oxy_htmlContent(href, "help.html", id, "note") }
note:after { content: oxy_audio(href, attr(sound)) }`;

test("a stylesheet follows the pointer and the selection, floats a toolbar, and embeds help", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "note.xml": '<?xml-stylesheet href="css/note.css"?><note sound="a.wav"><p>One two</p><p>Three</p></note>',
    "a.wav": "RIFF",
    "css/note.css": NOTE_STYLES,
    "css/mark.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>',
    "css/help.html":
      '<p>Other</p><div id="note">Be <b onclick="x()">brief</b><script>x()</script><img src="x"></div>',
  });
  const [first, second] = [0, 1].map((index) => page.locator("[data-name=p]").nth(index));
  await expect
    .poll(() => page.locator(".tw-embedded").first().innerHTML())
    .toBe("<div>Be <b>brief</b></div>");
  await second.hover();
  await expect(second).toHaveCSS("color", "rgb(0, 0, 200)");
  await workbench.caretAfter("Thr");
  await expect(second).toHaveCSS("background-color", "rgb(255, 255, 200)");
  await workbench.caretAfter("two");
  await expect(first).toHaveCSS("background-color", "rgb(255, 255, 200)");

  const toolbar = page.getByRole("toolbar", { name: "Actions for the selection" });
  await expect(toolbar).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await toolbar.getByRole("combobox").selectOption("few");
  await expect(toolbar.getByRole("button", { name: "Mark" }).locator("img")).toBeVisible();
  await toolbar.getByRole("button", { name: "Mark" }).click();
  expect(await workbench.xml()).toContain('<p for="few">One <m>two</m></p>');
  await page.locator("[data-name=m] .tw-pill").first().click();
  await expect(page.locator("[data-name=m]")).toHaveCSS("font-weight", "700");

  await page.getByRole("button", { name: "Play a.wav" }).click();
  await expect(page.locator("audio")).toHaveAttribute("src", /^blob:/);
});
