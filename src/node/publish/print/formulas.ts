/** MathML, laid out by MathJax as a drawing. */
import { liteAdaptor } from "@mathjax/src/js/adaptors/liteAdaptor.js";
import { RegisterHTMLHandler } from "@mathjax/src/js/handlers/html.js";
import { MathML } from "@mathjax/src/js/input/mathml.js";
import { mathjax } from "@mathjax/src/js/mathjax.js";
import { SVG } from "@mathjax/src/js/output/svg.js";
import "@mathjax/src/js/util/asyncLoad/esm.js";
import type { Picture } from "../../../publish/index.ts";
import { drawingPicture } from "./drawings.ts";
import type { Fonts } from "./fonts.ts";

/** MathJax draws in thousandths of an em. */
const EM = 1000;
/** Its font is small beside ours. */
const SCALE = 1.12;
/** Its stylesheet would give the lines of a table these. */
const RULES =
  "<style>[data-line],[data-frame]{stroke-width:70px;fill:none}.mjx-dashed{stroke-dasharray:140}</style>";

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
const converter = mathjax.document("", {
  InputJax: new MathML(),
  OutputJax: new SVG({ fontCache: "none", linebreaks: { inline: false } }),
  compileError: (_: unknown, __: unknown, error: Error) => {
    throw error;
  },
});

/** Rejects if it is not sound MathML. */
export async function formulaPicture(mathMl: string, fonts: Fonts): Promise<Picture> {
  const drawn = adaptor.serializeXML(
    adaptor.firstChild(
      await converter.convertPromise(mathMl, { display: /^<math[^>]* display="block"/.test(mathMl) }),
    ) as never,
  );
  const error = /data-mjx-message="([^"]*)"/.exec(drawn)?.[1];
  const [, top = 0, width = 0, height = 0] =
    /viewBox="([^"]*)"/.exec(drawn)?.[1]!.split(" ").map(Number) ?? [];
  if (error ?? !(width > 0 && height > 0))
    throw new Error(error ?? "It is empty, or has no width of its own");
  const svg = drawn.replace(
    /^<svg[^>]*?(viewBox="[^"]*")[^>]*>/,
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width / 20}" height="${height / 20}" $1 color="#1f2430">${RULES}`,
  );
  const [across, down, depth] = [width, height, top + height].map((length) => (length / EM) * SCALE) as [
    number,
    number,
    number,
  ];
  return { ...(await drawingPicture(svg, fonts)), width: across, height: down, depth };
}
