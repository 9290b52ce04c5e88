import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** A folder of `src/` imports only from those before it, and only through their `index.ts`. */
const LAYERS = [
  "base",
  "xml",
  "grammar",
  "style",
  "model",
  "query",
  "review",
  "assembly",
  "rules",
  "framework",
  "publish",
  "view",
  "workbench",
  "embed",
  "node",
];

/** Packages that stay behind the folders that wrap them. */
const WRAPPED = {
  saxes: ["xml"],
  "css-tree": ["style"],
  "prosemirror-view": ["view"],
  react: ["workbench", "embed"],
  "node:*": ["node"],
};

/** How many folders deep a file lies in its layer. The rules for a greater depth replace those before. */
const DEPTHS = [0, 1, 2, 3, 4];

/** Only a path that climbs out of the layer names another: `../review/` may be a folder of the layer's own. */
function layerRules(layer, index, depth) {
  const outOfLayer = `^(\\.\\./){${depth + 1}}`;
  const later = LAYERS.slice(index + 1);
  const earlier = LAYERS.slice(0, index);
  const patterns = Object.entries(WRAPPED)
    .filter(([, owners]) => !owners.includes(layer))
    .map(([name, owners]) => ({ group: [name], message: `Only src/${owners.join(", src/")} may use it.` }));
  if (later.length > 0) {
    patterns.push({ regex: `${outOfLayer}(${later.join("|")})/`, message: `src/${layer} comes before it.` });
  }
  if (earlier.length > 0) {
    patterns.push({
      regex: `${outOfLayer}(${earlier.join("|")})/(?!index\\.ts$)`,
      message: "Use its index.ts.",
    });
  }
  const drawsPage = ["view", "workbench", "embed"].includes(layer);
  return {
    files: [`src/${layer}/${"*/".repeat(depth)}**/*.{ts,tsx}`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": [
        "error",
        ...(drawsPage ? ["alert", "confirm", "prompt"] : ["window", "document"]),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "test-results", "playwright-report"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  {
    files: ["src/**/*.{ts,tsx}", "frameworks/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/workbench/**", "src/embed/react.ts"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  LAYERS.flatMap((layer, index) => DEPTHS.map((depth) => layerRules(layer, index, depth))),
);
