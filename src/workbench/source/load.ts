import type { TagwrightDocument } from "../../edit/index.ts";
import { openableStart } from "../../features/source/index.ts";
import { nameOf } from "../files/file-kind.ts";
import { parse } from "../files/read-content.ts";
import type { OpenSource, Origin } from "./open-source.ts";

/** Fetches CodeMirror on first use, and resolves to a function that makes an editor. */
export async function loadSourceEditor(): Promise<
  (path: string, origin: Origin, isXml: boolean) => OpenSource
> {
  const { OpenSource } = await import("./open-source.ts");
  return (path, origin, isXml) => {
    let last: { readonly start: string; readonly doc: Promise<TagwrightDocument | undefined> } | undefined;
    const grammarFor = (text: string): Promise<TagwrightDocument | undefined> => {
      const start = openableStart(text);
      if (last?.start !== start)
        last = {
          start,
          doc: parse(path, new TextEncoder().encode(start), "utf-8").then(
            ({ doc }) => doc,
            () => undefined,
          ),
        };
      return last.doc;
    };
    return new OpenSource(origin, { isXml, label: `Source of ${nameOf(path)}`, grammarFor });
  };
}
