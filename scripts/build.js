// Builds everything that the package ships.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildBundles } from "./bundles.js";
import { CHECKOUT, fail, toolSucceeds } from "./tools.js";

buildBundles();
rmSync(join(CHECKOUT, "dist/types"), { recursive: true, force: true });
if (!toolSucceeds("typescript", "tsc", ["--project", "scripts/tsconfig.types.json"])) {
  fail("The type declarations could not be built.");
}
