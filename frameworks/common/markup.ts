import { escapeAttribute } from "tagwright/framework";

/** An element as XML. Attributes with no value are left out. */
export function element(
  name: string,
  content = "",
  attributes: Record<string, string | false | undefined> = {},
): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    typeof value === "string" ? ` ${key}="${escapeAttribute(value, '"')}"` : "",
  );
  return content ? `<${name}${written.join("")}>${content}</${name}>` : `<${name}${written.join("")}/>`;
}
