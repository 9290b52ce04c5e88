import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import type { Plugin, UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };
import { bundleScripts } from "./scripts/bundle-scripts.ts";
import { parseBuiltIns } from "./scripts/parse-built-ins.ts";

/** `framework/api.ts` is imported late to keep it out of a cycle, and not to give it a chunk of its own. */
const checks = { ineffectiveDynamicImport: false };

const page: UserConfig = {
  plugins: [
    react(),
    parseBuiltIns(),
    bundleScripts(),
    runFirst("early-requests"),
    listModules("../modules.json"),
  ],
  // React Aria only checks a language tag's syntax with it, and it loads the list of all locales first.
  define: { "Intl.DateTimeFormat.supportedLocalesOf": "Intl.getCanonicalLocales" },
  // So that the built page runs from any folder of a static host.
  base: "./",
  // public/ holds the sample project, which is served as files to edit and not as part of the page.
  publicDir: false,
  build: {
    outDir: "dist/app",
    chunkSizeWarningLimit: 2200,
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      checks,
      output: {
        codeSplitting: {
          groups: [
            // This one runs first. The browser compiles the others side by side.
            { name: "early-requests", test: /storage\/early-requests/ },
            { name: "prosemirror", tags: ["$initial"], test: /node_modules\/prosemirror/ },
            { name: "libraries", tags: ["$initial"], test: /node_modules/ },
            { name: "editor", tags: ["$initial"] },
            // The second stage. Each takes along what it imports, so the styles keep their order.
            { name: "react", test: /node_modules\/(react|react-dom|scheduler)\// },
            { name: "workbench", test: /workbench\/whole/ },
            { name: frameworkChunkOf, debugName: "frameworks" },
          ],
        },
      },
    },
  },
};

/** Runs a chunk as soon as it has arrived. An import would wait for all the others. */
function runFirst(name: string): Plugin {
  return {
    name: "run-first",
    apply: "build",
    transformIndexHtml(_, { bundle = {} }) {
      const { fileName } = Object.values(bundle).find((chunk) => chunk.name === name)!;
      const attrs = { type: "module", async: true, crossorigin: true, src: `./${fileName}` };
      return [{ tag: "script", attrs, injectTo: "head-prepend" }];
    },
  };
}

/** Lists the sources in each chunk, so that a browser test can tell what a page has loaded. */
function listModules(path: string): Plugin {
  return {
    name: "list-modules",
    writeBundle({ dir = "" }, bundle) {
      const sourceOf = (id: string): string => id.replace(`${process.cwd()}/`, "").replace(/\?.*/, "");
      const chunks = Object.values(bundle).filter((chunk) => chunk.type === "chunk");
      const entries = chunks.map(({ fileName, moduleIds }) => [
        fileName.replace(/.*\//, ""),
        moduleIds.map(sourceOf),
      ]);
      writeFileSync(join(dir, path), JSON.stringify(Object.fromEntries(entries)));
    },
  };
}

/** What the usual topics and maps of DITA 1.3 do without. */
const DITA_PARTS = [
  ["dita-2", /2\.0\/|version-2|lightweight/],
  ["dita-learning", /learning|interaction|machinery|task-requirements/],
] as const;

/** A framework's stylesheets and grammars come in one request, and not in two dozen that wait for one another. */
function frameworkChunkOf(id: string): string | null {
  const [, framework, file = ""] = /\/frameworks\/(\w+)\/(.*)$/.exec(id) ?? [];
  const part = framework === "dita" && DITA_PARTS.find(([, paths]) => paths.test(file))?.[0];
  if (file.endsWith("?raw&parsed") || file.startsWith("references/")) return `${part || framework}-files`;
  // Only a user's stylesheet or grammar that builds on one needs its text.
  return /\.(css|rnc)\?raw$/.test(file) ? `${framework}-text` : null;
}

/** Node takes longer to find and scan the files of these than a short command takes to run. */
const BUNDLED = ["css-tree", "fontoxpath", "xspattern"];
const BUNDLED_IN_COMMAND = [
  "@exodus/bytes",
  "big.js",
  "commander",
  "jsonc-parser",
  ...Object.keys(manifest.dependencies).filter((name) => /^(mdast|micromark)-/.test(name)),
  "picomatch",
  "prosemirror-model",
  "prosemirror-state",
  "prosemirror-transform",
  "yaml",
];

/** The library, built by `vite build --mode library`. Most dependencies stay outside. */
const library: UserConfig = {
  plugins: [parseBuiltIns(), bundleScripts()],
  publicDir: false,
  build: {
    outDir: "dist/lib",
    target: "es2023",
    minify: false,
    license: { fileName: "licenses.md" },
    lib: {
      entry: {
        index: "src/index.ts",
        browser: "src/framework/public.ts",
        framework: "src/framework/api.ts",
        element: "src/embed/element.ts",
        react: "src/embed/react.ts",
      },
      formats: ["es"],
    },
    rolldownOptions: {
      checks,
      external: dependenciesBut(BUNDLED),
      output: { chunkFileNames: "chunks/[name]-[hash].js" },
    },
  },
};

/**
 * The command, built by `vite build --mode command`. Starting is much of a short command's time. So it is built for
 * Node alone, and apart from the library, whose entries would tie together all that they export.
 */
const command: UserConfig = {
  plugins: [parseBuiltIns(), bundleScripts()],
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: "dist/command",
    target: "es2023",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      checks,
      input: "src/cli/index.ts",
      external: dependenciesBut([...BUNDLED, ...BUNDLED_IN_COMMAND]),
      output: {
        chunkFileNames: "chunks/[name]-[hash].js",
        codeSplitting: { groups: [{ name: "start", tags: ["$initial"] }] },
      },
    },
  },
};

/** Matches an import of Node's own modules, or of a dependency that is not among the `bundled`. */
function dependenciesBut(bundled: readonly string[]): RegExp {
  const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  return new RegExp(`^node:|^(${names.filter((name) => !bundled.includes(name)).join("|")})(/|$)`);
}

/** Tests that replace modules, clocks or the environment. */
const ISOLATED = [
  "test/node/*.test.ts",
  "test/editing/{long-documents,long-paths,tables,validation}.test.ts",
  "test/references/editing.test.ts",
];

export default defineConfig(({ mode }) => ({
  ...({ library, command }[mode] ?? page),
  // The built-in frameworks import us by the name that a user's does.
  resolve: {
    alias: { "tagwright/framework": fileURLToPath(new URL("src/framework/api.ts", import.meta.url)) },
  },
  test: {
    // Loading the source and warming it up again for each file would take a third of the run.
    projects: [
      {
        extends: true,
        test: { name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false },
      },
      { extends: true, test: { name: "isolated", include: ISOLATED } },
    ],
    // The default keeps a core free, which on two leaves one.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Left out, Vitest empties every imported stylesheet, and the frameworks' are data.
    css: { include: [/frameworks\//, /publish\//, /template\//] },
  },
}));
