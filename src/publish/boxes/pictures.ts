import type { Picture } from "../paper.ts";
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
      Number.isFinite(asked) ? asked : 1,
      across("max-width"),
      down("max-height"),
      room.width / width,
      room.height / height,
    ),
    0,
  );
  return { width: width * scale, height: height * scale, depth: (picture.depth ?? 0) * unit * scale };
}
