/** Turns a drawing's outline, which is SVG of groups and absolute paths only, into the operators of PDF. */
import { attributeValue, IGNORING_SINK, readDocument, type StartTag } from "../../xml/index.ts";
import { decimal } from "./file.ts";

/** PDF has no simple equal of these. */
const NOT_PLAIN =
  /<(linearGradient|radialGradient|pattern|mask|filter|image|text)\b|mix-blend-mode|clipPathUnits|<clipPath[^>]*(transform|clip-path)=|paint-order/;

const numbersIn = (text = ""): number[] => (text.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);
const spelt = (numbers: readonly number[]): string => numbers.map((number) => decimal(number, 1e6)).join(" ");

/** `matrix` is applied to its points. */
function pathOf(data: string, [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: readonly number[] = []): string {
  let current = [0, 0];
  return Array.from(data.matchAll(/([MLQCZ])([^MLQCZ]*)/g), ([, command, written]) => {
    let points = numbersIn(written).map((_, index, all) => {
      const [x, y] = all.slice(index & ~1) as [number, number];
      return index % 2 ? b * x + d * y + f : a * x + c * y + e;
    });
    const towardsControl = (from: readonly number[]): number[] =>
      from.map((each, axis) => each + ((points[axis]! - each) * 2) / 3);
    if (command === "Q")
      points = [...towardsControl(current), ...towardsControl(points.slice(2)), ...points.slice(2)];
    if (points.length > 0) current = points.slice(-2);
    return `${spelt(points)} ${{ M: "m", L: "l", Z: "h" }[command!] ?? "c"}`;
  }).join("\n");
}

const colorOf = (hex: string): string =>
  spelt([1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255));

/** They fill the unit square. Undefined for a drawing that must go as a bitmap. */
export function drawingOf(
  outline: string,
  opacity: (fill: number, stroke: number) => string,
): string | undefined {
  if (NOT_PLAIN.test(outline)) return undefined;
  const operators: string[] = [];
  const clips = new Map<string, string>();
  const opacities = [1];
  let clip: string | undefined;

  function paint(value: (name: string) => string | undefined, alpha: number): string {
    const [fill = "#000000", stroke = "none"] = [value("fill"), value("stroke")];
    const [isFilled, isStroked] = [fill !== "none", stroke !== "none"];
    if ((!isFilled && !isStroked) || /hidden|collapse/.test(value("visibility") ?? "")) return "";
    const [fillAlpha, strokeAlpha] = ["fill", "stroke"].map(
      (name) => alpha * Number(value(`${name}-opacity`) ?? 1),
    ) as [number, number];
    const index = (names: readonly string[], name: string): number =>
      Math.max(names.indexOf(value(name) ?? ""), 0);
    const pen = `${colorOf(stroke)} RG ${spelt([Number(value("stroke-width") ?? 1)])} w ${index(["butt", "round", "square"], "stroke-linecap")} J ${index(["miter", "round", "bevel"], "stroke-linejoin")} j 4 M[${spelt(numbersIn(value("stroke-dasharray")))}]${spelt([Number(value("stroke-dashoffset") ?? 0)])} d`;
    const operator = !isFilled
      ? "S"
      : (isStroked ? "B" : "f") + (value("fill-rule") === "evenodd" ? "*" : "");
    return [
      fillAlpha + strokeAlpha < 2 && opacity(fillAlpha, strokeAlpha),
      isFilled && `${colorOf(fill)} rg`,
      isStroked && pen,
      pathOf(value("d") ?? ""),
      operator,
    ]
      .filter(Boolean)
      .join("\n");
  }

  function startElement(tag: StartTag): void {
    const value = (name: string): string | undefined => attributeValue(tag, name);
    const alpha = opacities.at(-1)! * Number(value("opacity") ?? 1);
    const matrix = numbersIn(value("transform"));
    opacities.push(alpha);
    operators.push("q");
    if (tag.localName === "svg") operators.push(viewport(value));
    else if (tag.localName === "clipPath") clips.set((clip = `url(#${value("id")})`), "");
    else if (clip) clips.set(clip, `${clips.get(clip)}${pathOf(value("d") ?? "", matrix)}\n`);
    else {
      const clipping = clips.get(value("clip-path") ?? "");
      if (matrix.length === 6) operators.push(`${spelt(matrix)} cm`);
      if (clipping) operators.push(`${clipping}W n`);
      if (tag.localName === "path") operators.push(paint(value, alpha));
    }
  }

  const names: string[] = [];
  readDocument(outline, {
    ...IGNORING_SINK,
    startElement: (tag) => (names.push(tag.localName), startElement(tag)),
    endElement() {
      if (names.pop() === "clipPath") clip = undefined;
      opacities.pop();
      operators.push("Q");
    },
  });
  return operators.join("\n");
}

function viewport(value: (name: string) => string | undefined): string {
  const [width = 1, height = 1] = [...numbersIn(value("width")), ...numbersIn(value("height"))];
  const [left = 0, top = 0, across = width, down = height] = numbersIn(value("viewBox"));
  const aspect = value("preserveAspectRatio") ?? "xMidYMid";
  const even = Math[aspect.includes("slice") ? "max" : "min"](width / across, height / down);
  const [x, y] = aspect === "none" ? [width / across, height / down] : [even, even];
  const share = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  const inner = [
    x,
    0,
    0,
    y,
    (width - across * x) * share("x") - left * x,
    (height - down * y) * share("Y") - top * y,
  ];
  return `${spelt([1 / width, 0, 0, -1 / height, 0, 1])} cm ${spelt(inner)} cm`;
}
