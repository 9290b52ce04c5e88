/** What `tagwright.json` says about publishing: its themes and its deliverables. Paths run from the project's root. */
import type { Node } from "jsonc-parser";

export interface ThemeSettings {
  /** The path of an image. */
  readonly logo?: string;
  /** The path of the image that an EPUB has on a shelf. */
  readonly cover?: string;
  /** As `#rrggbb`. */
  readonly color?: string;
  /** Lists of families, as CSS writes them. */
  readonly fonts?: { readonly text?: string; readonly heading?: string; readonly code?: string };
  /** False for a site that is never dark. */
  readonly dark?: boolean;
  /** Plain text. */
  readonly header?: string;
  readonly footer?: string;
  /** The paths of stylesheets. */
  readonly css?: readonly string[];
}

export const DELIVERABLE_FORMATS = ["html", "pdf", "docx", "epub"] as const;

export interface DeliverableSettings {
  readonly root: string;
  readonly format: (typeof DELIVERABLE_FORMATS)[number];
  readonly output: string;
  /** The name of a condition set, or else the path of a filter file. */
  readonly filter?: string;
  /** A theme, or the name of one. */
  readonly theme?: ThemeSettings | string;
  readonly rootMap?: string;
  readonly review?: boolean;
  readonly siteUrl?: string;
  readonly editUrl?: string;
  readonly pageSize?: string;
  readonly watermark?: string;
}

export interface PublishingSettings {
  readonly themes?: ReadonlyMap<string, ThemeSettings>;
  readonly deliverables?: ReadonlyMap<string, DeliverableSettings>;
  /** DITA-OT's project files, whose deliverables count as the project's own. */
  readonly projectFiles?: readonly string[];
}

type Fail = (offset: number, message: string) => never;
/** `key` is the name that the value has. */
type Read<Value> = (node: Node, key: string, fail: Fail) => Value;

const textLike =
  (pattern: RegExp, wanted: string): Read<string> =>
  (node, key, fail) =>
    node.type === "string" && pattern.test(node.value)
      ? node.value
      : fail(node.offset, `"${key}" must be ${wanted}.`);

const text = textLike(/\S/, "text");
const path: Read<string> = (...given) => textLike(/\S/, "a path")(...given).replaceAll("\\", "/");
const paths: Read<string[]> = (node, key, fail) =>
  (node.type === "array" ? node.children! : [node]).map((each) => path(each, key, fail));
const flag: Read<boolean> = (node, key, fail) =>
  node.type === "boolean" ? node.value : fail(node.offset, `"${key}" must be true or false.`);
const color: Read<string> = (...given) =>
  textLike(
    /^#([\da-f]{3}){1,2}$/i,
    'a colour such as "#0b6bcb"',
  )(...given).replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");

function entriesOf(node: Node, key: string, fail: Fail): [key: Node, value: Node][] {
  if (node.type !== "object") fail(node.offset, `"${key}" must be a JSON object.`);
  const entries = node.children!.map((property) => property.children as [Node, Node]);
  // A second filter must not quietly take the place of the first.
  const twice = entries.find(
    ([name], index) => entries.findIndex(([other]) => other.value === name.value) < index,
  );
  return twice ? fail(twice[0].offset, `"${twice[0].value}" is given twice.`) : entries;
}

const objectOf =
  <Value>(
    fields: { readonly [Key in keyof Value]-?: Read<Value[Key]> },
    required: readonly string[] = [],
  ): Read<Value> =>
  (node, key, fail) => {
    const readers = new Map<string, Read<unknown>>(Object.entries(fields));
    const entries = entriesOf(node, key, fail).map(([{ value: name, offset }, value]) => {
      const read =
        readers.get(name) ??
        fail(offset, `"${name}" is not a setting of "${key}". Those are: ${[...readers.keys()].join(", ")}.`);
      return [name, read(value, name, fail)];
    });
    const missing = required.find((name) => !entries.some(([each]) => each === name));
    return missing ? fail(node.offset, `"${key}" needs "${missing}".`) : Object.fromEntries(entries);
  };

const byName =
  <Value>(read: Read<Value>): Read<Map<string, Value>> =>
  (node, key, fail) =>
    new Map(entriesOf(node, key, fail).map(([{ value: name }, value]) => [name, read(value, name, fail)]));

const theme = objectOf<ThemeSettings>({
  logo: path,
  cover: path,
  color,
  fonts: objectOf<NonNullable<ThemeSettings["fonts"]>>({ text, heading: text, code: text }),
  dark: flag,
  header: text,
  footer: text,
  css: paths,
});

const deliverable = objectOf<DeliverableSettings>(
  {
    root: path,
    format: textLike(
      new RegExp(`^(${DELIVERABLE_FORMATS.join("|")})$`),
      `one of: ${DELIVERABLE_FORMATS.join(", ")}`,
    ) as Read<DeliverableSettings["format"]>,
    output: path,
    filter: text,
    theme: (node, key, fail) => (node.type === "string" ? text : theme)(node, key, fail),
    rootMap: path,
    review: flag,
    siteUrl: text,
    editUrl: text,
    pageSize: text,
    watermark: text,
  },
  ["root", "format", "output"],
);

/** By the keys of the settings. Whether a path leads anywhere is asked only when it is published, so that the editor still opens. */
export const PUBLISHING_SETTINGS: {
  readonly [Key in keyof PublishingSettings]-?: Read<PublishingSettings[Key]>;
} = {
  themes: byName(theme),
  deliverables: byName(deliverable),
  projectFiles: paths,
};
