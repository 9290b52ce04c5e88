/** Images of pixels, decoded by sharp. */
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import sharp, { type Sharp } from "sharp";
import type { Attachment, Bitmap, Picture } from "../../../publish/index.ts";

const compressed = promisify(deflate);

/** Decodes a file that sharp does not know. */
async function opened({ bytes, type }: Attachment): Promise<() => Sharp> {
  if (!/bmp|icon/.test(type) || (bytes[0] !== 0x42 && bytes[0] !== 0)) return () => sharp(bytes).autoOrient();
  const images =
    bytes[0] === 0
      ? (await import("decode-ico")).default(bytes)
      : [{ type: "bmp", image: (await import("decode-bmp")).default(bytes) }].map(
          ({ type, image: { width, height, data } }) => ({ type, width, height, data }),
        );
  const { type: kind, width, height, data } = images.toSorted((a, b) => b.width - a.width)[0]!;
  return () => sharp(data, kind === "png" ? {} : { raw: { width, height, channels: 4 } });
}

async function bitmapOf(image: () => Sharp): Promise<Bitmap> {
  const { data, info } = await image()
    .toColourspace("srgb")
    .ensureAlpha()
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  const count = info.width * info.height;
  const [colors, alpha] = [new Uint8Array(3 * count), new Uint8Array(count)];
  let isOpaque = true;
  for (let pixel = 0; pixel < count; pixel++) {
    for (let channel = 0; channel < 3; channel++) colors[3 * pixel + channel] = data[4 * pixel + channel]!;
    if ((alpha[pixel] = data[4 * pixel + 3]!) < 255) isOpaque = false;
  }
  return {
    width: info.width,
    height: info.height,
    data: await compressed(colors),
    isJpeg: false,
    isGrey: false,
    alpha: isOpaque ? undefined : await compressed(alpha),
  };
}

/** Rejects if it cannot be decoded to its end. */
export async function bitmapPicture(file: Attachment): Promise<Picture> {
  const image = await opened(file);
  const { format, space, orientation = 1, hasProfile, autoOrient } = await image().metadata();
  // A drawing goes another way, which takes its scripts and references out.
  if (format === "svg") throw new Error("It is a drawing, and needs a name that ends in .svg");
  await image().resize(8, 8, { fastShrinkOnLoad: false }).raw().toBuffer();
  const { width, height } = autoOrient;
  const isPlainJpeg = format === "jpeg" && orientation === 1 && space !== "cmyk" && !hasProfile;
  const jpeg = async (): Promise<Uint8Array> =>
    isPlainJpeg ? file.bytes : image().toColourspace("srgb").jpeg({ quality: 92 }).toBuffer();
  return {
    width,
    height,
    lacks: [],
    bitmap: async () =>
      format === "jpeg"
        ? { width, height, data: await jpeg(), isJpeg: true, isGrey: isPlainJpeg && space === "b-w" }
        : bitmapOf(image),
    file: async () =>
      format === "jpeg"
        ? { extension: "jpeg", bytes: await jpeg() }
        : { extension: "png", bytes: format === "png" ? file.bytes : await image().png().toBuffer() },
  };
}
