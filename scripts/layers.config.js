// For dependency-cruiser: who may import whom, types included. `npm run layers` checks it, and that there is no cycle.

/** The folders of `src`. Each imports only from those before it. */
const LAYERS = `
  base xml project-index grammar style model query patch edit review assembly rules diff features oxygen framework
  convert publish template sync node view workbench embed server cli`
  .trim()
  .split(/\s+/);

const WORKBENCH = ["ui", "services", "shell", "features"];

/** Packages that stay behind the folders that wrap them. */
const WRAPPED = {
  "css-tree": "style",
  fontoxpath: "query",
  "prosemirror-view": "view",
  "react|react-dom|react-aria-components|zustand": "workbench|embed",
  fastify: "server",
  commander: "cli",
};

const anyOf = (names) => `(?:${names.join("|")})`;
const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

/** An `import()` may name a file, so that only that part is loaded. The entry points choose what they export. */
const throughIndex = (unit, from, own) =>
  forbid(
    "through-index",
    "Import another folder through its index.ts.",
    { path: from, pathNot: "^src/framework/(?:public|api)\\.ts$" },
    { path: `^src/${unit}/`, pathNot: [`^src/${unit}/index\\.ts$`, ...own], dynamic: false },
  );

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        "layer-order",
        `src/${layer} imports only from the folders before it.`,
        { path: `^src/${layer}/`, pathNot: "^src/framework/(?:public|api)\\.ts$" },
        { path: `^src/${anyOf(LAYERS.slice(index + 1))}/` },
      ),
    ),
    forbid(
      "unknown-layer",
      "Give a new folder of src its place in LAYERS.",
      {},
      { path: "^src/[^/]+/", pathNot: `^src/${anyOf(LAYERS)}/` },
    ),
    throughIndex("[^/]+", "^src/([^/]+)/", ["^src/$1/", "^src/features/"]),
    throughIndex("features/[^/]+", "^src/(features/[^/]+|[^/]+)/", ["^src/$1/"]),
    ...WORKBENCH.slice(0, -1).map((part, index) =>
      forbid(
        "workbench-order",
        `In the workbench, imports run in the order ${WORKBENCH.join(", ")}.`,
        { path: `^src/workbench/${part}/` },
        { path: `^src/workbench/${anyOf(WORKBENCH.slice(index + 1))}/` },
      ),
    ),
    forbid(
      "through-index",
      "Import another part of the workbench through its index.",
      { path: "^src/workbench/(features/[^/]+|[^/]+)/" },
      { path: "^src/workbench/", pathNot: ["^src/workbench/$1/", "/index\\.tsx?$"], dynamic: false },
    ),
    ...Object.entries(WRAPPED).map(([packages, folders]) =>
      forbid(
        "wrapped-package",
        `Only ${folders} may import ${packages}.`,
        { pathNot: `^src/(?:${folders})/` },
        { path: `node_modules/(?:@types/)?(?:${packages})/` },
      ),
    ),
    ...[{ dependencyTypes: ["core"] }, { path: "^src/node/" }].map((to) =>
      forbid(
        "node-only",
        "This file must also run in a browser.",
        { pathNot: "^src/(?:node/|server/|cli/|index\\.ts)" },
        to,
      ),
    ),
    forbid(
      "public-extension-api",
      "A built-in framework uses only what a third party can: `tagwright/framework`.",
      { path: "^frameworks/" },
      { path: "^src/", pathNot: "^src/framework/api\\.ts$" },
    ),
    forbid(
      "no-vocabulary",
      "Only the list of built-in frameworks knows of them.",
      { path: "^src/", pathNot: "^src/framework/built-in(?:-texts)?\\.ts$" },
      { path: "^frameworks/[^/]+/" },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsConfig: { fileName: "tsconfig.json" },
    tsPreCompilationDeps: true,
    preserveSymlinks: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
