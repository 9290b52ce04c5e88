/**
 * All that the window holds. Each folder here is a feature, whose index exports one `WorkbenchFeature` as `feature`.
 * A feature imports another only through its index, and never in a circle.
 */
import type { WorkbenchFeature } from "../services/index.ts";

/** The features that are on. Where several add to one menu, pane or slot, they come in this order. */
const NAMES = [
  "files",
  "compare",
  "git",
  "conflicts",
  "drafts",
  "formatting",
  "completion",
  "outline",
  "attributes",
  "elements",
  "problems",
  "fixes",
  "styles",
  "editing",
  "characters",
  "templates",
  "word-count",
  "navigation",
  "tables",
  "images",
  "frameworks",
  "breadcrumb",
  "find",
  "spelling",
  "source",
  "markdown",
  "grid",
  "review",
  "links",
  "map",
  "conditions",
  "import",
  "publishing",
  "designer",
  "transform",
  "refactor",
  "team",
  "translation",
  "together",
  "palette",
  "preferences",
];

const FOLDERS = import.meta.glob<{ readonly feature: WorkbenchFeature }>("./*/index.{ts,tsx}", {
  eager: true,
});

export function featureNamed(name: string): WorkbenchFeature {
  const found = FOLDERS[`./${name}/index.ts`] ?? FOLDERS[`./${name}/index.tsx`];
  if (!found?.feature) throw new Error(`There is no folder \`${name}\` whose index exports a \`feature\`.`);
  return found.feature;
}

export const FEATURES: readonly WorkbenchFeature[] = NAMES.map(featureNamed);
