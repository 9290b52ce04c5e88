// The package's main entry brings the lexer's large tables along; these entries do not, but lack types.
declare module "css-tree/parser" {
  export { parse as default } from "css-tree";
}

declare module "css-tree/utils" {
  export { ident, string, url } from "css-tree";
}

declare module "css-tree/tokenizer" {
  export { tokenize, tokenTypes } from "css-tree";
}
