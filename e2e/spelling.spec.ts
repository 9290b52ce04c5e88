import { ditaTopic } from "../test/support/documents.ts";
import { highlighted, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

test("misspelt words are underlined by language, and corrected, listed or ignored", async ({
  page,
  workbench,
}) => {
  const body = (word) =>
    `<p>The ${word} colour of Kitecorp, <codeph>qwrt</codeph> and blorp subfolders.</p><p xml:lang="en-US">color colour</p>` +
    '<p xml:lang="de-AT">Häuser Huas</p><p xml:lang="fr">inconnu</p>';
  await workbench.start({
    "a.dita": ditaTopic(body("beautifull")),
    "dictionaries/de_DE.aff": Buffer.from("SET ISO8859-1\nSFX N Y 1\nSFX N 0 r .\n", "latin1"),
    "dictionaries/de_DE.dic": Buffer.from("1\nHäuse/N\n", "latin1"),
  });
  const expectUnderlined = (...words) => expect.poll(() => highlighted(page, "tw-misspelt")).toEqual(words);
  const choose = (name) => page.getByRole("menuitem", { name, exact: true }).click();
  await expectUnderlined("beautifull", "Kitecorp", "blorp", "colour", "Huas");

  const { x, y } = await textRect(page, "beautifull");
  await page.mouse.click(x, y, { button: "right" });
  await choose("beautiful");
  expect(await workbench.xml()).toBe(ditaTopic(body("beautiful")));
  await page.keyboard.press("Alt+F7");
  await choose("Add “Kitecorp” to the project’s words");
  await expectUnderlined("blorp", "colour", "Huas");
  expect(await workbench.read("dictionaries/words.txt")).toBe("Kitecorp\n");
  await page.keyboard.press("Alt+F7");
  await choose("Ignore “blorp”");
  await workbench.caretAfter("The");
  await page.keyboard.type(" teh ");
  await expectUnderlined("teh", "colour", "Huas");

  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Check spelling" }).click();
  await expectUnderlined();
});
