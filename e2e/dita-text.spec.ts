import { map, topic } from "../test/references/documents.ts";
import { expect, test } from "./support/page.ts";
import { shownPage } from "./support/shell.ts";

const GLOSSARY = `<!DOCTYPE glossentry PUBLIC "-//OASIS//DTD DITA Glossary Entry//EN" "glossentry.dtd">
<glossentry id="g"><glossterm>Angle of attack</glossterm><glossBody><glossSurfaceForm>angle of attack (AoA)</glossSurfaceForm>
<glossAlt><glossAcronym>AoA</glossAcronym></glossAlt></glossBody></glossentry>`;

/** Generated words are no text of the page. */
const wordsOf = (locator) =>
  locator.evaluateAll((elements) =>
    elements.map(
      (each) =>
        each.textContent ||
        [...each.querySelectorAll("[data-text]")]
          .filter((part) => !part.closest("[aria-hidden]"))
          .map((part) => part.dataset.text)
          .join(""),
    ),
  );

test("links and abbreviations read in the editor as they are published", async ({ workbench, page }) => {
  const body = `<p>See <xref href="b.dita"/>, item <xref href="#a/two"/> and the <xref href="#a/n"/>.</p>
    <p>The <abbreviated-form keyref="g"/> is small. A large <abbreviated-form keyref="g"/> stalls.</p>
    <p>Kites<xref href="#a/f" type="fn"/> fly.<fn id="f">With wind.</fn></p>
    <ol><li>Unpack</li><li id="two">Launch</li></ol><note id="n" type="warning">Wires</note>`;
  const files = {
    "m.ditamap": map('<keydef keys="g" href="g.dita"/><topicref href="a.dita"/><topicref href="b.dita"/>'),
    "a.dita": topic("a", body),
    "b.dita": topic("b", "", "Up to 10<sup>3</sup> feet"),
    "g.dita": GLOSSARY,
  };
  await workbench.start(files, "a.dita");
  const links = shownPage(page).locator("[data-name=xref]");
  await expect.poll(() => wordsOf(links)).toEqual(["Up to 103 feet", "2", "Warning", "1"]);
  await expect(links.locator("[data-name=sup]")).toHaveCSS("vertical-align", "super");
  await expect
    .poll(() => wordsOf(shownPage(page).locator("[data-name=abbreviated-form]")))
    .toEqual(["angle of attack (AoA)", "AoA"]);

  await shownPage(page).getByText("Unpack").click();
  await page.keyboard.press("End");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Rig");
  await expect.poll(() => wordsOf(links.nth(1))).toEqual(["3"]);
});
