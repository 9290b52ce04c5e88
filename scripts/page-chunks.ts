/** How the page's script is cut into files, and how the first of them are hurried along. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin, Rolldown } from "vite";
import { classicScript } from "./bundle-scripts.ts";

/** What the usual topics and maps of DITA 1.3 do without. */
const DITA_PARTS = [
  ["dita-2", /2\.0\/|version-2|lightweight/],
  ["dita-learning", /learning|interaction|machinery|task-requirements/],
] as const;

/** A framework's stylesheets and grammars come in one request, and not in two dozen that wait for one another. */
function frameworkChunkOf(id: string): string | null {
  const [, framework, file = ""] = /\/frameworks\/(\w+)\/(.*)$/.exec(id) ?? [];
  const part = framework === "dita" && DITA_PARTS.find(([, paths]) => paths.test(file))?.[0];
  if (/\/print\.css\?raw&parsed$/.test(file)) return `${framework}-print`;
  if (file.endsWith("?raw&parsed") || file.startsWith("references/")) return `${part || framework}-files`;
  // Only a user's stylesheet or grammar that builds on one needs its text.
  return /\.(css|rnc)\?raw$/.test(file) ? `${framework}-text` : null;
}

/** Each takes along what it imports, unless an earlier one has that. */
export const CHUNKS: Rolldown.CodeSplittingGroup[] = [
  // The first stage. The browser compiles these side by side.
  { name: "libraries", tags: ["$initial"], test: /node_modules/ },
  { name: "model", tags: ["$initial"], test: /\/src\/(base|xml|grammar|style|model|query|edit|review)\// },
  { name: "editor", tags: ["$initial"] },
  // The second stage. It is one file, so that its styles keep their order.
  { name: "react", test: /node_modules\/(react|react-dom|scheduler)\// },
  { name: "workbench", test: /workbench\/whole/ },
  { name: frameworkChunkOf, debugName: "frameworks" },
];

/** Each runs as soon as it has arrived. As an import it would wait for all the others. */
const RUN_AT_ONCE = ["libraries", "model"];

/** By chunk, what the start of a file that will need it looks like. `early-script.ts` tries these. */
const FORESEEN: Readonly<Record<string, string>> = {
  react: "^$",
  workbench: "^$",
  "dita-files": String.raw`//DTD (\S+ )?DITA|:dita:|^[^\n]*\.dita(map)?\n`,
  "docbook-files": "[Dd]oc[Bb]ook",
  "jats-files": "//NLM//",
  "tei-files": String.raw`tei-c\.org`,
  "xhtml-files": String.raw`<html\b`,
};

export const hurryChunks = (): Plugin => ({
  name: "hurry-chunks",
  apply: "build",
  async buildStart() {
    const { code } = await classicScript("src/workbench/services/storage/early-script.ts");
    this.emitFile({ type: "asset", fileName: "early.js", source: code });
  },
  transformIndexHtml(html, { bundle = {} }) {
    const tags = Object.values(bundle).flatMap(({ type, name = "", fileName }) => {
      if (type !== "chunk") return [];
      if (RUN_AT_ONCE.includes(name))
        return `<script type="module" async crossorigin src="./${fileName}"></script>`;
      return name in FORESEEN
        ? `<link rel="foreseen" crossorigin href="./${fileName}" data-if="${FORESEEN[name]}">`
        : [];
    });
    // The early script goes before the first of the scripts, and must find the links there.
    tags.sort();
    return html.replace("<script", () => `${tags.join("\n    ")}\n    <script`);
  },
});

/** Lists the sources in each chunk, so that a browser test can tell what a page has loaded. */
export function listModules(path: string): Plugin {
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
