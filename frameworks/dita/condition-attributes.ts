import { type Cursor, rootElement } from "../../src/model/index.ts";

const STANDARD = ["audience", "platform", "product", "deliveryTarget", "props", "otherprops", "print"];

/** The standard ones, and the specialisations of `props` that the document's type declares, as in `a(props market)`. */
export function conditionAttributes(document: Cursor): string[] {
  const domains = rootElement(document).attribute("domains") ?? "";
  const specialised = [...domains.matchAll(/a\(props\s([^)]*)\)/g)].flatMap(
    ([, names]) => names!.match(/\S+/g) ?? [],
  );
  return [...STANDARD, ...specialised];
}
