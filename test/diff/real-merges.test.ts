/** Merges from the history of the DITA-OT manual, each with the result that its authors committed. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { CONFLICTS, UNLIKE_RESULT } from "./real-merges.ts";
import { decideAll, differences, errorsOf, merge, redline, wordsOf } from "./support.ts";

const cases = (group) =>
  (corpusMissing ? [] : readdirSync(corpusPath("merges", group))).map((name) => {
    const files = readdirSync(corpusPath("merges", group, name))
      .sort()
      .map((file) => corpusPath("merges", group, name, file));
    const [base, ours, result, theirs] = files.map((file) =>
      readFileSync(file, "utf8").replace(/^\uFEFF/, ""),
    );
    return { name, group, files, base, ours, result, theirs };
  });

describe.skipIf(corpusMissing)("real merges", () => {
  test.each([...cases("clean"), ...cases("conflict")])(
    "$group/$name",
    async ({ name, group, files, base, ours, theirs, result }) => {
      const { text, conflicts } = await merge(base, ours, theirs);
      expect(conflicts > 0).toBe(name in CONFLICTS);

      const [known, kept] = [new Set(wordsOf(base)), new Set(wordsOf(text))];
      expect(
        [...wordsOf(ours), ...wordsOf(theirs)].filter((word) => !known.has(word) && !kept.has(word)),
      ).toEqual([]);
      const allowed = [...(await errorsOf(ours)), ...(await errorsOf(theirs))];
      for (const choice of ["ours", "theirs"])
        expect((await errorsOf(decideAll(text, choice))).filter((code) => !allowed.includes(code))).toEqual(
          [],
        );

      if (group === "clean") {
        const byGit = spawnSync("git", ["merge-file", "-p", files[1], files[0], files[3]], {
          encoding: "utf8",
        }).stdout;
        expect(await differences(byGit.replace(/^\uFEFF/, ""), text)).toEqual([]);
      }
      if (conflicts === 0) expect((await differences(result, text)).length > 0).toBe(name in UNLIKE_RESULT);
      for (const side of [ours, theirs]) await redline(base, side);
    },
  );
});
