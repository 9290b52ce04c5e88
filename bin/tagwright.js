#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { runCommand } from "../dist/command/index.js";

// Once nothing is left to do, this spares the time that Node would take to free its memory piece by piece.
process.once("beforeExit", () => process.exit());

const page = fileURLToPath(new URL("../dist/app", import.meta.url));
await runCommand(process.argv.slice(2), { page, defaultPath: "." });
