// The `tagwright` command from a checkout: installs and builds as needed, and serves the sample by default.
import { join } from "node:path";
import { buildBundles } from "./bundles.js";
import { prepareSample } from "./sample.js";
import { CHECKOUT } from "./tools.js";

buildBundles();
const { runCommand } = await import("../dist/command/index.js");

// npm has moved to the checkout, but paths start where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
await runCommand(process.argv.slice(2), { page: join(CHECKOUT, "dist/app"), defaultPath: prepareSample() });
