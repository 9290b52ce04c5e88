// A reporter for both Vitest and Playwright. It says which tests did not run, and in CI that fails the run.
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { CHECKOUT } from "./tools.js";

const CORPUS = resolve(CHECKOUT, "../shared/corpus");

export default class LeftOutReporter {
  /** How many tests were skipped, by file. */
  #skipped = new Map();

  /** Vitest's. */
  onTestRunEnd(modules, _errors, outcome) {
    for (const { moduleId, children } of modules) {
      const suites = [...children.allSuites()].filter((suite) => suite.state() === "skipped");
      // A suite with a test for each file of the corpus is empty without it.
      this.#add(moduleId, [...children.allTests("skipped")].length || suites.length);
    }
    if (outcome === "passed" && !this.#report()) process.exitCode = 1;
  }

  /** Playwright's. */
  onTestEnd(test, { status }) {
    if (status === "skipped") this.#add(test.location.file, 1);
  }

  onEnd({ status }) {
    return { status: status === "passed" && !this.#report() ? "failed" : status };
  }

  #add(path, count) {
    const file = relative(CHECKOUT, path);
    if (count > 0) this.#skipped.set(file, (this.#skipped.get(file) ?? 0) + count);
  }

  /** Says whether the run may pass. */
  #report() {
    if (this.#skipped.size === 0) return true;
    console.error("\nThese tests did not run:");
    for (const [file, count] of [...this.#skipped].sort()) console.error(`  ${file}: ${count}`);
    console.error(
      existsSync(CORPUS)
        ? "Each needs a program that is not installed, such as jing, xmllint, xsltproc, pdftotext, Firefox or WebKitGTK."
        : `Most need the corpus of real documents, and there is none at ${CORPUS}.`,
    );
    if (process.env.CI) console.error("In CI every test must run.");
    return !process.env.CI;
  }
}
