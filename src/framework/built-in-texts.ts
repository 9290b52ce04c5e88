/** The built-in frameworks' files as they are written. Opening a document needs none, and so not this list either. */
export const TEXTS = import.meta.glob<string>(
  ["../../frameworks/**/*.{css,rnc,xsl}", "../../frameworks/**/templates/**"],
  { query: "?raw", import: "default" },
);
