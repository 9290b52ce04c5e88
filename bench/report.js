import { cpus, loadavg, totalmem } from "node:os";
import { percentile } from "./contest.js";

const figure = (value) => (value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(3));

/** Prints results as they come, and sums up at the end. */
export class Report {
  #verdicts = [];
  #missing = new Set();
  #failures = 0;

  constructor({ rounds, cpu }) {
    const memory = Math.round(totalmem() / 2 ** 30);
    console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory} GB, Node ${process.version}`);
    console.log(`Load ${loadavg()[0].toFixed(1)}; ${rounds} rounds; medians, with the quartiles in brackets`);
    if (cpu) console.log("Times in the browser, and for saxes, are processor time");
  }

  section(title) {
    console.log(`\n${title}`);
  }

  heading({ id, title }) {
    console.log(`  ${title} (${id})`);
  }

  results({ targets, unit = "ms", percent = 50 }, results) {
    for (const { label, samples, missing } of Object.values(results)) {
      const at = (each) => figure(percentile(samples, each));
      const tail = percent === 50 || missing ? "" : `  p${percent} ${at(percent)}`;
      const text = missing ? "missing" : `${at(50).padStart(7)} ${unit} (${at(25)}–${at(75)})${tail}`;
      if (missing) this.#missing.add(missing.message);
      this.#line(`${label.padEnd(28)}${text}`);
    }
    for (const { of, against, faster, within } of targets) {
      const [ours, theirs] = [results[of], results[against]];
      if (!ours || ours.missing || theirs.missing) continue;
      const ratio = percentile(ours.samples, percent) / percentile(theirs.samples, percent);
      const holds = faster ? 1 / ratio >= faster : ratio <= within;
      const text = faster
        ? `${figure(1 / ratio)} times as fast as ${theirs.label}; at least ${faster} wanted`
        : `${figure(ratio)} times ${theirs.label}; at most ${within} wanted`;
      this.#verdicts.push(holds);
      this.#line(`${holds ? "holds " : "MISSES"}  ${text}`);
    }
  }

  missing({ message }) {
    this.#missing.add(message);
    this.#line("not run");
  }

  failure(error) {
    this.#failures++;
    this.#line(`FAILED  ${error.stack}`);
  }

  /** Returns the exit status: 1 if a target was missed, 2 if a row could not be measured. */
  finish() {
    const held = this.#verdicts.filter(Boolean).length;
    console.log(`\n${held} of ${this.#verdicts.length} targets hold. Load ${loadavg()[0].toFixed(1)}.`);
    for (const message of this.#missing) console.log(`Missing: ${message}`);
    return this.#failures > 0 ? 2 : Number(held < this.#verdicts.length);
  }

  #line(text) {
    console.log(`    ${text}`);
  }
}
