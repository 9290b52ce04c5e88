import type { Cursor } from "../../model/index.ts";
import type { Flag, ProfilingSyntax, Verdict } from "../../assembly/index.ts";
import type { Look, Ornament } from "../look.ts";

const FLAG_STYLES = new Set(["bold", "italics", "underline", "double-underline", "overline", "line-through"]);

/** A filter file is as untrusted as a document, so only a plain colour reaches the page. */
const colour = (property: string, value = ""): string[] =>
  /^#?\w+$/.test(value) ? [`${property}:${value}`] : [];

const labels = (texts: readonly (string | undefined)[]): Ornament[] =>
  texts.flatMap((text) => (text ? { role: "generated", className: "tw-flag-text", parts: [{ text }] } : []));

/** Text among rows or cells would become a cell of its own. */
const takesLabels = ({ style }: Cursor): boolean => !/^table(?!-cell|-caption)/.test(style.display);

export function withProfiling(look: Look, node: Cursor, { attributes }: ProfilingSyntax): Look {
  const written = node.tag.attributes.filter(({ name }) => attributes.includes(name));
  if (written.length === 0) return look;
  const text = written.map(({ name, value }) => `${name}: ${value}`).join(", ");
  const label: Ornament[] = takesLabels(node)
    ? [{ role: "generated", className: "tw-profiling", parts: [{ text }] }]
    : [];
  return {
    ...look,
    className: `${look.className} tw-profiled`,
    attributes: { ...look.attributes, title: text },
    trailing: [...label, ...look.trailing],
  };
}

/** Greys what is excluded, and colours what is flagged. */
export function withVerdict(look: Look, node: Cursor, { isExcluded, flags }: Verdict): Look {
  if (isExcluded) {
    const attributes = { ...look.attributes, title: "Excluded by the condition set" };
    return { ...look, className: `${look.className} tw-excluded`, attributes };
  }
  if (flags.length === 0) return look;
  const css = flags.flatMap(({ color, background }) => [
    ...colour("color", color),
    ...colour("background-color", background),
  ]);
  const styles = flags.flatMap(({ styles }) => styles.filter((style) => FLAG_STYLES.has(style)));
  const shown: readonly Flag[] = takesLabels(node) ? flags : [];
  const onPaper = flags.some(({ background }) => background) ? ["tw-flag-filled"] : [];
  return {
    ...look,
    className: [look.className, "tw-flagged", ...onPaper, ...styles.map((style) => `tw-flag-${style}`)].join(
      " ",
    ),
    attributes: { ...look.attributes, style: [look.attributes.style ?? [], css].flat().join(";") },
    leading: [...look.leading, ...labels(shown.map(({ startText }) => startText))],
    trailing: [...labels(shown.map(({ endText }) => endText)), ...look.trailing],
  };
}
