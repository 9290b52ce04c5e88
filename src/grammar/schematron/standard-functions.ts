/** Standard functions that rules often call and that fontoxpath lacks. Once registered, any XPath has them. */
import fontoxpath from "fontoxpath";

const named = (localName: string): { namespaceURI: string; localName: string } => ({
  namespaceURI: "http://www.w3.org/2005/xpath-functions",
  localName,
});

/** A pattern that JavaScript cannot read, such as one with `\i` or a subtraction, is an error. */
function regexOf(pattern: string, flags: string): RegExp {
  if (/[^smixq]/.test(flags)) throw new Error(`FORX0001: "${flags}" are not flags of a regular expression.`);
  const compact = flags.includes("x") ? pattern.replace(/(\[(?:\\.|[^\]])*])|\s/g, "$1") : pattern;
  const source = flags.includes("q")
    ? pattern.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    : compact.replace(/\\./g, (escape) => (escape === "\\-" ? "\\x2d" : escape));
  return new RegExp(source, [...new Set(`u${flags.replace(/[xq]/g, "")}`)].join(""));
}

fontoxpath.registerCustomXPathFunction(
  named("matches"),
  ["xs:string?", "xs:string", "xs:string"],
  "xs:boolean",
  (_, text: string | null, pattern: string, flags: string) => regexOf(pattern, flags).test(text ?? ""),
);

fontoxpath.registerCustomXPathFunction(
  named("contains-token"),
  ["xs:string*", "xs:string"],
  "xs:boolean",
  (_, texts: string[], token: string) =>
    texts.some((text) => text.match(/[^ \t\r\n]+/g)?.some((each) => each === token.trim())),
);
