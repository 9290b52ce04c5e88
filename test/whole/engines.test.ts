import { readFileSync } from "node:fs";
import { subset } from "semver";
import { expect, it } from "vitest";

it("every package that is installed supports each version of Node that we name", () => {
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  // npm leaves out an optional one that does not fit.
  const narrower = Object.entries(packages).filter(
    ([, each]) => !each.optional && !subset(engines.node, each.engines?.node ?? "*"),
  );
  expect(narrower.map(([name, each]) => `${name} ${each.engines.node}`)).toEqual([]);
});
