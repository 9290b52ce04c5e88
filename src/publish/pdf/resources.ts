/** The fonts, pictures and opacities that the pages name. Only what was drawn is written. */
import { cached } from "../../base/index.ts";
import type { Face, Picture } from "../paper.ts";
import { drawingOf } from "./drawing.ts";
import { decimal, type PdfFile } from "./file.ts";
import { EmbeddedFont } from "./fonts.ts";

export class Resources {
  private readonly fonts = new Map<Face, EmbeddedFont>();
  private readonly pictures = new Map<Picture, string>();
  private readonly opacities = new Map<string, string>();

  font(face: Face): EmbeddedFont {
    return cached(this.fonts, face, () => new EmbeddedFont(face, `/F${this.fonts.size}`));
  }

  /** The name of an object that fills the unit square. */
  picture(picture: Picture): string {
    return cached(this.pictures, picture, () => `/P${this.pictures.size}`);
  }

  /** The operator that sets the opacities of fills and of strokes. */
  readonly opacity = (fill: number, stroke = fill): string =>
    `${cached(this.opacities, `/ca ${decimal(fill)}/CA ${decimal(stroke)}`, () => `/G${this.opacities.size}`)} gs`;

  async write(file: PdfFile, number: number, signal?: AbortSignal): Promise<void> {
    const states = file.reserve();
    let objects = "";
    for (const [picture, name] of this.pictures) {
      signal?.throwIfAborted();
      const drawing = picture.outline && drawingOf(picture.outline, this.opacity);
      const object = drawing
        ? file.stream(
            `/Type/XObject/Subtype/Form/BBox[0 0 1 1]/Resources<</ExtGState ${states} 0 R>>`,
            drawing,
          )
        : await writeBitmap(file, picture);
      objects += `${name} ${object}`;
    }
    const fonts = [...this.fonts.values()].map((font) => `${font.name} ${font.write(file)}`).join("");
    const opacities = file.object(
      `<<${[...this.opacities].map(([entries, name]) => `${name}<<${entries}>>`).join("")}>>`,
      states,
    );
    file.object(`<</Font<<${fonts}>>/XObject<<${objects}>>/ExtGState ${opacities}>>`, number);
  }
}

async function writeBitmap(file: PdfFile, picture: Picture): Promise<string> {
  const { width, height, data, isJpeg, isGrey, alpha } = await picture.bitmap();
  const image = `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8`;
  const mask = alpha
    ? `/SMask ${file.rawStream(`${image}/ColorSpace/DeviceGray/Filter/FlateDecode`, alpha)}`
    : "";
  return file.rawStream(
    `${image}/ColorSpace/Device${isGrey ? "Gray" : "RGB"}/Filter/${isJpeg ? "DCT" : "Flate"}Decode${mask}`,
    data,
  );
}
