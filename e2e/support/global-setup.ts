/** With an outdated build, the test that packs the project would replace the page under the others. */
export { buildBundles as default } from "../../scripts/bundles.js";
