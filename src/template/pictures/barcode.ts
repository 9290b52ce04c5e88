import { toSVG } from "@bwip-js/generic";
import { quoted, refuse } from "../errors.ts";

const ALIASES: Readonly<Record<string, string>> = { qr: "qrcode", itf: "interleaved2of5" };
const SQUARE = /qr|matrix|aztec|pdf417|maxi|dotcode|hanxin/;

/** `symbology` is one of BWIPP's names, such as `code128`, `ean13` or `qrcode`. A scanner needs the white around it. */
export function barcodeSvg(symbology: string, text: string): string {
  const name = symbology.toLowerCase();
  const bcid = ALIASES[name] ?? name;
  const shape = SQUARE.test(bcid)
    ? { padding: 8 }
    : { height: 12, includetext: true, paddingwidth: 10, paddingheight: 2 };
  try {
    const svg = toSVG({ bcid, text, scale: 2, backgroundcolor: "FFFFFF", ...shape });
    // A module is then at least a third of a millimetre.
    return svg.replace(
      /viewBox="0 0 (\d+) (\d+)"/,
      (box, width, height) => `${box} width="${width * 0.7}" height="${height * 0.7}"`,
    );
  } catch (error) {
    const cause = String((error as Error).message ?? error).replace(/^bwipp?(-js)?\S*:? /, "");
    return refuse(`${quoted(text)} cannot be a barcode of the kind ${symbology}: ${cause}`);
  }
}
