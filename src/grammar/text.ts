export function tokensOf(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

export function collapseWhitespace(text: string): string {
  return tokensOf(text).join(" ");
}

export function normalizeLineEnds(raw: string): string {
  return raw.includes("\r") ? raw.replace(/\r\n?/g, "\n") : raw;
}
