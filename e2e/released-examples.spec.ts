/** The examples of 0.1.0 that need a browser. `test/released` runs the others. */
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { build, preview } from "vite";
import { EXAMPLES, installIn } from "../test/released/examples.ts";

const [imports, component] = EXAMPLES["embedding 2"].split("\n\n");

const FILES = {
  "index.html": `<!doctype html>${EXAMPLES["embedding 1"]}
    <main></main><output></output><tagwright-editor id="stored"></tagwright-editor>
    <script type="module" src="./host.jsx"></script>`,
  "host.jsx": `${imports}
    import { useState } from "react";
    import { createRoot } from "react-dom/client";

    function App() {
      const [xml, setXml] = useState("<note>Controlled</note>");
      document.querySelector("output").value = xml;
      return ${component}
    }
    createRoot(document.querySelector("main")).render(<App />);

    const editor = document.querySelector("#stored");
    ${EXAMPLES["embedding 3"]}
    editor.path = "a.xml";`,
};

let app, server;

test.afterAll(async () => {
  await server?.close();
  if (app) rmSync(app, { recursive: true });
});

test("the element, the component and a storage of one's own work as 0.1.0 showed them", async ({ page }) => {
  app = realpathSync(mkdtempSync(join(tmpdir(), "tagwright-host-")));
  installIn(app, ["react", "react-dom"]);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(app, name), text);
  const config = { root: app, configFile: false, logLevel: "error", build: { minify: false } };
  await build(config);
  server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });

  const [logged, saved] = [[], []];
  page.on("console", (message) => logged.push(message.text()));
  await page.route("**/docs/**", async (route) => {
    const request = route.request();
    if (!request.url().endsWith("/a.xml")) return route.fulfill({ status: 404 });
    if (request.method() === "PUT") saved.push([request.headers()["if-match"], request.postData()]);
    return route.fulfill({ body: "<note>Stored</note>", headers: { ETag: '"1"' } });
  });
  await page.goto(server.resolvedUrls.local[0]);
  for (const text of ["Hello", "Controlled", "Stored"]) {
    await page.locator("tagwright-editor").getByText(text).click();
    await page.keyboard.press("End");
    await page.keyboard.type("!");
  }
  await page.keyboard.press("Control+s");

  await expect.poll(() => logged).toContain("<note>Hello!</note>");
  await expect(page.locator("body > output")).toHaveText("<note>Controlled!</note>");
  await expect.poll(() => saved).toEqual([['"1"', "<note>Stored!</note>"]]);
});
