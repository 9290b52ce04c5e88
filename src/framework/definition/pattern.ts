/** Text in which `*` is any text, `?` any character and `{a,b}` one of several. Of a list, one must match. */
export type Pattern = string | readonly string[];

const compiled = new Map<string, RegExp>();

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
    const key = `${flags} ${glob}`;
    if (!compiled.has(key)) compiled.set(key, compile(glob, flags));
    return compiled.get(key)!.test(text);
  });
}

/** Tests the last part of a schema's path or URN, without the version that a URN may end in. */
export function matchesSchema(pattern: Pattern, href: string): boolean {
  return matches(pattern, href.replace(/:[\d.x]+$/, "").replace(/.*[/:\\]/, ""), { anyCase: true });
}
