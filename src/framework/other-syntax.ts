import type { Converted } from "../assembly/index.ts";
import { frameworksOf } from "./installed.ts";
import type { ResolveOptions } from "./resolve.ts";

/** Lets the files of a vocabulary be written in something other than XML. */
export interface OtherSyntax {
  /** Matches the URLs of such files. */
  readonly names: RegExp;
  /** `format` is what a publication calls the file's dialect. Bad input gives problems, and never an exception. */
  convert(text: string, url: string, format?: string): Promise<Converted>;
}

/** Undefined for XML, which a text with an XML declaration is whatever its file is called. */
export async function convertedSource(
  text: string,
  { url, load }: Pick<ResolveOptions, "url" | "load">,
  format?: string,
): Promise<Converted | undefined> {
  if (text.startsWith("<?xml")) return undefined;
  const { all } = await frameworksOf(load);
  return all.find(({ otherSyntax }) => otherSyntax?.names.test(url))?.otherSyntax!.convert(text, url, format);
}
