import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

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
  {
    files: ["src/**"],
    rules: {
      "no-restricted-globals": ["error", "window", "document"],
      // Such an import is left in the compiled code, and may close a cycle.
      "@typescript-eslint/no-import-type-side-effects": "error",
    },
  },
  {
    files: ["src/{view,workbench,embed}/**", "src/publish/site/scripts/**"],
    rules: { "no-restricted-globals": ["error", "alert", "confirm", "prompt"] },
  },
);
