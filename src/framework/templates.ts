/** New documents. A template is a file in a framework's `templates` folder, such as `2-Glossary-entry.xml`: the number orders it, and the rest names it. */
import { escapeAttribute, isNCName, withoutIllegalCharacters } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS } from "./built-in.ts";

export interface Template {
  readonly name: string;
  /** The vocabulary that it belongs to. */
  readonly group: string;
  /** With its dot. */
  readonly extension: string;
  /** May hold `${title}` and `${id}`. */
  read(): Promise<string>;
}

const files = import.meta.glob<string>("../../frameworks/*/templates/*.*", {
  query: "?raw",
  import: "default",
});

export function builtInTemplates(): Template[] {
  return Object.entries(files).map(([path, read]) => {
    const [, folder, name, extension] = /([^/]+)\/templates\/(?:\d+-)?(.+)(\.[^.]+)$/.exec(path)!;
    const framework = BUILT_IN_FRAMEWORKS.find(({ url }) => url.endsWith(`/${folder}/`));
    return {
      name: name!.replaceAll("-", " "),
      group: framework?.name ?? folder!,
      extension: extension!,
      read,
    };
  });
}

/** `stem` is the new file's name without its extension, which the id is made from. */
export function fillTemplate(text: string, { title, stem }: { title: string; stem: string }): string {
  const word = [...stem].map((character) => (isNCName(`_${character}`) ? character : "-")).join("");
  const values: Record<string, string> = {
    id: isNCName(word) ? word : `_${word}`,
    title: escapeAttribute(withoutIllegalCharacters(title)).replaceAll("]]>", "]]&gt;"),
  };
  return text.replace(/\$\{(id|title)\}/g, (_, name: string) => values[name]!);
}
