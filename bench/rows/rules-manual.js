import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusPath } from "../documents.js";
import { COMMAND, shared } from "../lab.js";
import { validating } from "../programs.js";
import { styleGuide } from "../style-guide.js";

/** A copy of the manual, as a project with these settings. */
const copyWith = (settings) =>
  shared(
    async () => {
      const folder = mkdtempSync(join(tmpdir(), "tagwright-bench-"));
      cpSync(corpusPath("dita/dita-ot-docs"), folder, { recursive: true });
      writeFileSync(join(folder, "style.sch"), styleGuide("dita"));
      writeFileSync(join(folder, "tagwright.json"), JSON.stringify(settings));
      if (settings.rules) expectRulesToRun(folder);
      return folder;
    },
    (folder) => rmSync(folder, { recursive: true }),
  );

function expectRulesToRun(folder) {
  const { stdout } = spawnSync(process.execPath, [COMMAND, "validate", "--json", folder], {
    maxBuffer: Infinity,
  });
  const codes = JSON.parse(stdout).flatMap(({ problems }) => problems.map(({ code }) => code));
  if (!codes.includes("failed-rule") || codes.includes("broken-rule"))
    throw new Error("The rules did not all run.");
}

const [withRules, without] = [copyWith({ rules: ["style.sch"] }), copyWith({})];

export default {
  title: "tagwright validate on the DITA-OT manual with 100 rules, whole process",
  shapes: [],
  contenders: () => ({
    rules: validating("100 rules", async () => [await withRules()]),
    none: validating("none", async () => [await without()]),
  }),
  targets: [{ of: "rules", against: "none", within: 2 }],
};
