import type { Attachment } from "../attachments.ts";
import { mathHtml } from "../foreign.ts";
import type { PaperJob, Picture, Press } from "../paper.ts";
import type { BoxTree } from "./index.ts";
import type { Box } from "./box.ts";
import { PIXEL, pointsIn } from "./values.ts";

/** In points. It keeps its shape, and never outgrows the room. `depth` is how far a formula reaches below the baseline. */
export function sizeOfPicture(
  { style, content }: Box,
  picture: Picture,
  room: { readonly width: number; readonly height: number },
): { width: number; height: number; depth: number } {
  const unit = content?.kind === "math" ? style.size : PIXEL;
  const [width, height] = [picture.width * unit, picture.height * unit];
  const across = (property: string): number =>
    pointsIn(style.length(property), room.width) / width || Infinity;
  const down = (property: string): number => style.points(property) / height || Infinity;
  const asked = Math.min(across("width"), down("height"));
  const scale = Math.max(
    Math.min(
      Number.isFinite(asked) ? asked : style.number("zoom") || style.points("zoom", 1) || 1,
      across("max-width"),
      down("max-height"),
      room.width / width,
      room.height / height,
    ),
    0,
  );
  return { width: width * scale, height: height * scale, depth: (picture.depth ?? 0) * unit * scale };
}

/** By the file or the formula. One that cannot be shown is reported, and has no entry. */
export async function picturesOf(
  tree: Pick<BoxTree, "root" | "images" | "pictures">,
  press: Press,
  { signal, onStep }: PaperJob,
): Promise<Map<object, Picture>> {
  const known = new Map<object, Picture | string>();
  async function load(key: object, user: Box, make: () => Promise<Picture | string>): Promise<void> {
    signal?.throwIfAborted();
    if (!known.has(key)) known.set(key, await make());
    const picture = known.get(key)!;
    for (const problem of typeof picture === "string" ? [picture] : picture.lacks) user.source.omit(problem);
  }
  const loadFile = (file: Attachment, user: Box): Promise<void> => load(file, user, () => press.image(file));
  for (const file of tree.images.values()) await loadFile(file, tree.root);
  for (const [index, box] of tree.pictures.entries()) {
    const { content } = box;
    onStep?.(`Reading picture ${index + 1}/${tree.pictures.length}`);
    if (content?.kind === "image") await loadFile(content.file, box);
    else if (content?.kind === "math") await load(content, box, () => press.formula(mathHtml(content.root)));
  }
  return new Map([...known].filter((entry): entry is [object, Picture] => typeof entry[1] !== "string"));
}
