/** Inserts images, and changes their file, size and alternative text. */
import {
  type Action,
  type ActionArguments,
  type Edit,
  editAction,
  parseNew,
  placeInOrAmongLines,
  placeToType,
  refuse,
  setAttribute,
} from "../../edit/index.ts";
import { type Cursor, stringValue } from "../../model/index.ts";
import { attributeValue, escapeText, withoutIllegalCharacters } from "../../xml/index.ts";

export interface ImageParts {
  /** The element that names the file. */
  readonly element: Cursor;
  /** Its attributes, by what they say. `alt` is for an image whose alternative text is an attribute. */
  readonly names: Readonly<Record<"href" | "width" | "height", string>> & { readonly alt?: string };
  /** What holds the alternative text, and what goes when that is emptied. */
  readonly alt?: { readonly text: Cursor; readonly whole: Cursor };
  /** Where alternative text would go, and how it is written. Absent for an image that can have none. */
  readonly newAlt?: { readonly pos: number; write(text: string): string };
}

export interface ImageVocabulary {
  /** For an image, or an element that only wraps one. */
  partsOf(element: Cursor): ImageParts | undefined;
  /** `width` is in CSS pixels. */
  write(
    image: { readonly src: string; readonly alt: string; readonly width?: number },
    isBlock: boolean,
  ): string;
  /** A figure around a block image. */
  figure(title: string, image: string): string;
}

export type ShownImage = ImageParts & {
  readonly values: Readonly<Record<"href" | "width" | "height" | "alt", string>>;
};

/** The image that is selected, or that the caret is in. */
export function imageAt(edit: Edit): ShownImage | undefined {
  const { images } = edit.context.rules;
  const { from, to } = edit.selection;
  const { after, parent } = edit.at(from);
  for (const node of (after && from < to && to <= after.end ? after : parent).ancestry()) {
    const parts = node.kind === "element" && to <= node.end && images?.partsOf(node);
    if (!parts) continue;
    const { element, names, alt } = parts;
    const [href = "", width = "", height = ""] = [names.href, names.width, names.height].map((name) =>
      attributeValue(element.tag, name),
    );
    return {
      ...parts,
      values: {
        href,
        width,
        height,
        alt: alt ? stringValue(alt.text.node) : (attributeValue(element.tag, names.alt ?? "") ?? ""),
      },
    };
  }
  return undefined;
}

const textIn = (args: ActionArguments, name: string): string | undefined =>
  args[name] === undefined ? undefined : withoutIllegalCharacters(String(args[name] ?? "")).trim();

function lengthIn(args: ActionArguments, name: string): string | undefined {
  const length = textIn(args, name);
  if (length && !/^(\d*\.)?\d+(px|pt|pc|cm|mm|in|em|%)?$/.test(length))
    refuse(`“${length}” is not a ${name}. Write one such as 320px or 8cm.`);
  return length;
}

function setAlt(edit: Edit, { element, names, alt, newAlt }: ImageParts, text: string): void {
  if (!alt && names.alt) return setAttribute(edit, element, names.alt, text);
  if (alt && !text) return edit.remove(alt.whole.pos, alt.whole.end);
  if (alt) {
    edit.insertText(alt.text.contentEnd, text);
    return edit.remove(alt.text.contentStart, alt.text.contentEnd);
  }
  if (!newAlt) refuse(`A \`${element.tag.name}\` cannot have alternative text.`);
  edit.insert(newAlt.pos, parseNew(edit, newAlt.write(escapeText(text)), edit.at(newAlt.pos).parent));
}

/** Changes what the arguments name, and leaves the image selected. An empty value removes a property. */
function setProperties(edit: Edit, args: ActionArguments): void {
  const { element, names, values } = imageAt(edit) ?? refuse("Select an image first.");
  const wanted = {
    href: textIn(args, "href") || undefined,
    width: lengthIn(args, "width"),
    height: lengthIn(args, "height"),
  };
  for (const key of ["href", "width", "height"] as const) {
    const value = wanted[key];
    if (value !== undefined && value !== values[key])
      setAttribute(edit, edit.nodeAt(element.pos), names[key], value || null);
  }
  const pos = edit.track(element.pos);
  const alt = textIn(args, "alt");
  if (alt !== undefined && alt !== values.alt.trim()) setAlt(edit, imageAt(edit)!, alt);
  edit.select(pos(), edit.nodeAt(pos()).end);
}

function insert(edit: Edit, args: ActionArguments): void {
  const images = edit.context.rules.images!;
  const image = {
    src: textIn(args, "href") || refuse("Say which file to show, in `href`."),
    alt: textIn(args, "alt") ?? "",
  };
  const title = textIn(args, "title");
  const block = images.write(image, true);
  const element =
    title === undefined
      ? placeInOrAmongLines(edit, { block, inline: images.write(image, false) })
      : placeInOrAmongLines(edit, { block: images.figure(escapeText(title), block) });
  const imageIn = (node: Cursor): ImageParts | undefined =>
    images.partsOf(node) ?? [...node.childElements()].map(imageIn).find(Boolean);
  const { pos, end } = imageIn(element)!.element;
  edit.select(pos, end);
  setProperties(edit, { width: args.width, height: args.height });
  // After the image, so that typing goes on and does not replace it.
  edit.select((title === "" && placeToType(edit, edit.nodeAt(element.pos))) || edit.nodeAt(element.pos).end);
}

export const IMAGE_ACTIONS: readonly Action[] = [
  editAction({ id: "image.insert", label: "Insert image" }, insert),
  editAction({ id: "image.set", label: "Image properties" }, setProperties),
];
