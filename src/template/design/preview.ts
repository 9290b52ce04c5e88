/** Fills a template for the eye of its designer, and notes what is wrong with it. */
import { fileNameOf } from "../../base/index.ts";
import type { XPathNode } from "../../query/index.ts";
import type { LoadResource, Place } from "../../xml/index.ts";
import { TemplateError } from "../errors.ts";
import type { Watch } from "../language/expression.ts";
import type { ParameterValues } from "../language/parameters.ts";
import { elementsIn } from "../language/source.ts";
import { Template } from "../template.ts";

export interface Flag {
  readonly message: string;
  /** It stops the filling. */
  readonly isError: boolean;
  /** Its element's number in the order of the document, from 0. */
  readonly element?: number;
}

export interface Preview {
  readonly html?: string;
  /** Some records are not shown. They still count in the sums. */
  readonly isCut?: boolean;
  readonly faults: Flag[];
}

/** More would not keep up with the keys. */
const MOST_TURNS = 1000;

/** `inputFor` gives no data if there is none, and the template is then only read. */
export async function previewOf(
  url: string,
  text: string,
  load: LoadResource,
  inputFor: (template: Template) => Promise<{ data: XPathNode | undefined; params?: ParameterValues }>,
): Promise<Preview> {
  const looks = new Map<Place, Map<string, boolean>>();
  const watch: Watch = (place, name, isFound) => {
    const names = looks.get(place) ?? new Map();
    looks.set(place, names.set(name, isFound || names.get(name)));
  };
  let elements: Place[] = [];
  const flag = (place: Place, message: string, isError: boolean): Flag => {
    const element =
      place.url === url
        ? elements.findIndex(({ line, column }) => line === place.line && column === place.column)
        : -1;
    return element < 0
      ? { message: `${fileNameOf(place.url)}:${place.line}: ${message}`, isError }
      : { message, isError, element };
  };
  try {
    const template = await Template.read(url, load, { text, watch });
    const { source } = template;
    elements = [...elementsIn(source.root)];
    const { data, params } = await inputFor(template);
    if (!data) return { faults: [] };
    const [filled] = await template.fill(data, source.isHtml ? "html" : "paper", {
      params,
      mostTurns: MOST_TURNS,
    });
    const { isCut } = filled!;
    const faults = [...looks].flatMap(([place, names]) =>
      [...names].flatMap(([name, isFound]) =>
        isFound ? [] : flag(place, `The data has no \`${name}\` here.`, false),
      ),
    );
    if (source.isHtml) return { html: filled!.text, isCut, faults };
    const { editionOf } = await import("../outputs/edition.ts");
    const { onePage } = await import("../../publish/one-page.ts");
    return { html: onePage(await editionOf(filled!, template, "screen")), isCut, faults };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return { faults: [flag(error.place, error.message, true)] };
  }
}
