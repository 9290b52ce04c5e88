/** Images from data, barcodes and charts. Each becomes the address of its element, once the run is over. */
import { attributeOf, isBlank } from "../../xml/index.ts";
import { placed, refuse } from "../errors.ts";
import { decimalOf } from "../formats/numbers.ts";
import { attributeValueOf, spelt } from "../language/attributes.ts";
import type { Site } from "../language/expression.ts";
import { formatOf, settingOf } from "../language/fields.ts";
import { totalOf } from "../language/functions.ts";
import { eachTurn, groupsOf } from "../language/repeats.ts";
import type { Run, Step } from "../language/run.ts";
import { type Directives, listIn, oneOf } from "../language/syntax.ts";
import type { Assets } from "./assets.ts";
import type { Chart } from "./chart.ts";

/** The attribute that has the address, in XHTML, DITA and DocBook. */
const ADDRESSES: Readonly<Record<string, string>> = {
  img: "src",
  image: "href",
  imagedata: "fileref",
  graphic: "fileref",
};

/** Undefined if the record has nothing to show. */
type Request = (run: Run) => (() => Promise<string>) | undefined;

export interface Picture {
  readonly attribute: string;
  /** Writes the element, from its markup before and after that attribute. */
  step(start: Step, rest: Step): Step;
}

const svgUrl = (svg: string): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;

function barcodeRequest({ barcode, symbology = "code128" }: Directives, site: Site): Request {
  const value = site.compile(barcode!);
  return (run) => {
    const text = value.text(run);
    return isBlank(text)
      ? undefined
      : async () => svgUrl((await import("./barcode.ts")).barcodeSvg(symbology, text));
  };
}

/** Records that have one label make one bar, point or slice, of their sum. */
function chartRequest(directives: Directives, site: Site): Request {
  const kind = oneOf("t:chart", directives.chart!, ["bar", "line", "pie"]);
  const needed = (name: "data" | "label" | "value"): string =>
    directives[`chart-${name}`] ?? refuse(`A chart needs t:chart-${name}`);
  const groupsIn = groupsOf(site, needed("data"), needed("label"));
  const values = listIn(needed("value")).map((source) => site.compile(source));
  const names = directives["chart-series"]?.split(",") ?? values.map(({ source }) => source);
  const titleIn = settingOf(attributeOf(site.element, "title") ?? "", site);
  const size = (name: string, usual: number): number =>
    Math.min(Number(attributeOf(site.element, name)) || usual, 4000);
  const formatIn = formatOf(directives, site);
  if (kind === "pie" && values.length > 1) refuse("A pie shows one value");
  return (run) => {
    const groups = groupsIn(run);
    const series = values.map((value, index) => ({
      name: (names[index] ?? value.source).trim(),
      values: groups.map(({ items }) => {
        let total = decimalOf("0");
        eachTurn(run, items, (run) => (total = totalOf(value.atoms(run), total)));
        return total.toNumber();
      }),
    }));
    const { spell } = formatIn(run) ?? run.formats.of("number");
    const labels = groups.map(({ key }) => key.map((each) => (each as { value: string }).value).join(" "));
    const chart: Chart = {
      kind,
      title: titleIn(run),
      labels,
      series,
      spell,
      width: size("width", 560),
      height: size("height", 320),
    };
    return groups.length === 0 ? undefined : async () => svgUrl((await import("./chart.ts")).chartSvg(chart));
  };
}

function imageRequest(name: string, site: Site, assets: Assets | undefined): Request {
  const attribute = site.element.tag.attributes.find((each) => each.name === name)!;
  const value = attributeValueOf(attribute, site, true);
  return (run) => {
    const address = (typeof value === "string" ? value : value(run))?.trim();
    return address ? () => assets!.image(address, site.element.url) : undefined;
  };
}

/** Without `assets`, the output has no pictures. */
export function pictureOf(
  directives: Directives,
  site: Site,
  assets: Assets | undefined,
): Picture | undefined {
  const { element } = site;
  const attribute = Object.hasOwn(ADDRESSES, element.tag.localName)
    ? ADDRESSES[element.tag.localName]
    : undefined;
  const isDrawn = (directives.barcode ?? directives.chart) !== undefined;
  if (!attribute)
    return isDrawn ? refuse("A barcode or a chart belongs on an image, such as <img>") : undefined;
  if (!isDrawn && attributeOf(element, attribute) === undefined) return undefined;
  const request = !isDrawn
    ? imageRequest(attribute, site, assets)
    : (directives.chart === undefined ? barcodeRequest : chartRequest)(directives, site);
  const step =
    (start: Step, rest: Step): Step =>
    (run) => {
      const [{ record }, make] = [run, assets && site.at(run, request)];
      if (!make) return;
      start(run);
      run.defer(() =>
        make().then(
          (address) => spelt(attribute, address),
          (error) => Promise.reject(placed(error, element, record)),
        ),
      );
      rest(run);
    };
  return { attribute, step };
}
