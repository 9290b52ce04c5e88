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
            {
              name: "react",
              tags: ["$initial"],
              test: /node_modules\/(react|react-dom|scheduler)\/|workbench\/ui\/mount/,
            },
            { name: "prosemirror", tags: ["$initial"], test: /node_modules\/prosemirror/ },
            { name: "libraries", tags: ["$initial"], test: /node_modules/ },
            { name: "workbench", tags: ["$initial"] },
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

/** The library and the command, built by `vite build --mode library`. Most dependencies stay outside. */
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
        cli: "src/cli/index.ts",
        element: "src/embed/element.ts",
        react: "src/embed/react.ts",
      },
      formats: ["es"],
    },
    rolldownOptions: {
      checks,
      external: isRuntimeImport,
      output: { chunkFileNames: "chunks/[name]-[hash].js" },
    },
  },
};

/** Node takes longer to find and scan the files of these than a short command takes to run. */
const BUNDLED = /^(css-tree|fontoxpath|xspattern|saxes)(\/|$)/;

function isRuntimeImport(id: string): boolean {
  if (BUNDLED.test(id)) return false;
  const isFrom = (name: string): boolean => id === name || id.startsWith(`${name}/`);
  return (
    id.startsWith("node:") ||
    Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).some(isFrom)
  );
}

/** Tests that replace modules, clocks or the environment. */
const ISOLATED = [
  "test/node/*.test.ts",
  "test/editing/{long-documents,tables,validation}.test.ts",
  "test/references/editing.test.ts",
];

export default defineConfig(({ mode }) => ({
  ...(mode === "library" ? library : page),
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
