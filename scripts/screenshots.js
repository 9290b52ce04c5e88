// Remakes the pictures in docs/images. They are taken by the browser tests that follow the manual, so a
// picture shows a state that is tested, and a page that has changed under the manual fails here.
import { join } from "node:path";
import { CHECKOUT, fail, installDependencies, toolSucceeds } from "./tools.js";

installDependencies();

const env = { ...process.env, SCREENSHOTS: join(CHECKOUT, "docs/images") };
const args = ["test", "manual.spec", "--grep", "@pictures", "--workers=1"];
if (!toolSucceeds("@playwright/test", "playwright", args, { env })) {
  fail("The page no longer does what the manual says, so some pictures were not remade.");
}
