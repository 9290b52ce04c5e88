import { cpSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./tools.js";

/** Copies the sample to where git ignores it, keeping earlier edits, and returns the topic to open first. */
export function prepareSample() {
  const copy = join(CHECKOUT, ".workspace/sample");
  cpSync(join(CHECKOUT, "public/sample"), copy, { recursive: true, force: false });
  return join(copy, "guide/how-a-kite-flies.dita");
}
