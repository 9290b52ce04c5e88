/** Text in which `*` is any text, `?` any character and `{a,b}` one of several. Of a list, one must match. */
export type Pattern = string | readonly string[];

/** By flags, then by pattern. */
const compiled = { s: new Map<string, RegExp>(), si: new Map<string, RegExp>() };

function compile(glob: string, flags: string): RegExp {
  const literal = (text: string): string =>
    text.replace(/\*+|[^\w\s]/g, (sign) => (sign[0] === "*" ? ".*" : sign === "?" ? "." : `\\${sign}`));
  const source = glob
    .split(/\{([^{}]*)\}/)
    .map((part, index) => (index % 2 ? `(?:${part.split(",").map(literal).join("|")})` : literal(part)));
  return new RegExp(`^${source.join("")}$`, flags);
}

/** No pattern matches anything. */
export function matches(pattern: Pattern | undefined, text: string, { anyCase = false } = {}): boolean {
  if (pattern === undefined) return true;
  const flags = anyCase ? "si" : "s";
  return (typeof pattern === "string" ? [pattern] : pattern).some((glob) => {
    if (!compiled[flags].has(glob)) compiled[flags].set(glob, compile(glob, flags));
    return compiled[flags].get(glob)!.test(text);
  });
}

/** Tests the last part of a schema's path or URN, without the version that a URN may end in. */
export function matchesSchema(pattern: Pattern, href: string): boolean {
  return matches(pattern, href.replace(/:[\d.x]+$/, "").replace(/.*[/:\\]/, ""), { anyCase: true });
}
