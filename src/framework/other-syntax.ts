import type { Converted } from "../assembly/index.ts";
import { frameworksOf } from "./installed.ts";
import type { ResolveOptions } from "./resolve.ts";

/** Lets the files of a vocabulary be written in something other than XML. */
export interface OtherSyntax {
  /** Matches the URLs of such files. */
  readonly names: RegExp;
  /** Matches the formats by which a publication says that a file of any name is one. */
  readonly formats?: RegExp;
  /** `format` is what a publication calls the file's dialect. Bad input gives problems, and never an exception. */
  convert(text: string, url: string, format?: string): Promise<Converted>;
}

/** Undefined for XML, which a text with an XML declaration is whatever its file is called, unless its format says otherwise. */
export async function convertedSource(
  text: string,
  { url, load }: Pick<ResolveOptions, "url" | "load">,
  format?: string,
): Promise<Converted | undefined> {
  const { all } = await frameworksOf(load);
  const isWrittenIn = ({ names, formats }: OtherSyntax): boolean =>
    !!formats?.test(format ?? "") || (names.test(url) && !text.startsWith("<?xml"));
  return all
    .flatMap(({ otherSyntax }) => otherSyntax ?? [])
    .find(isWrittenIn)
    ?.convert(text, url, format);
}
