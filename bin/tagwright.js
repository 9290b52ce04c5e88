#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { runCommand } from "../dist/command/index.js";

const page = fileURLToPath(new URL("../dist/app", import.meta.url));
await runCommand(process.argv.slice(2), { page, defaultPath: "." });
