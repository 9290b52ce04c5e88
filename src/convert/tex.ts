import temml from "temml";

/** Undefined if the TeX cannot be read. */
export function mathmlOfTex(tex: string, isBlock: boolean): string | undefined {
  try {
    return temml.renderToString(tex, { displayMode: isBlock, throwOnError: true, xml: true });
  } catch {
    return undefined;
  }
}
