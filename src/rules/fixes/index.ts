/** Quick fixes: those that Schematron rules state, and those for the problems that Tagwright itself finds. */
export { FixError } from "./fix.ts";
export { ownFixes, type Surroundings } from "./own-fixes.ts";
export { schematronFixes } from "./schematron-fixes.ts";
