import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import type { UserConfig } from "vite";
import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };
import { bundleScripts } from "./scripts/bundle-scripts.ts";
import { CHUNKS, hurryChunks, listModules } from "./scripts/page-chunks.ts";
import { parseBuiltIns } from "./scripts/parse-built-ins.ts";

/** `framework/api.ts` is imported late to keep it out of a cycle, and not to give it a chunk of its own. */
const checks = { ineffectiveDynamicImport: false };

const page: UserConfig = {
  plugins: [react(), parseBuiltIns(), bundleScripts(), hurryChunks(), listModules("../modules.json")],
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
      output: { codeSplitting: { groups: CHUNKS } },
    },
  },
};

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
        // There is less to scan, and a stack trace still names its functions.
        minify: { compress: false, mangle: { keepNames: true } },
        codeSplitting: {
          groups: [
            { name: "start", tags: ["$initial"] },
            { name: grammarChunkOf, debugName: "grammars" },
          ],
        },
      },
    },
  },
};

/** Node takes half a millisecond for each module, and a grammar has dozens of files. */
function grammarChunkOf(id: string): string | null {
  const [, framework, version = ""] =
    /\/frameworks\/(\w+)\/grammar\/(\d\.\d\/)?.*\?raw&parsed$/.exec(id) ?? [];
  return framework ? `${framework}-${version.replace("/", "-")}grammar` : null;
}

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
