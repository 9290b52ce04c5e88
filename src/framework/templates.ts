/** New documents. A template's file name, such as `2-Glossary-entry.xml`, orders it by the number and names it by the rest. */
import { fileNameOf } from "../base/index.ts";
import { type Ask, refuse } from "../edit/index.ts";
import { CARET } from "../features/aids/index.ts";
import { evaluateAlone } from "../oxygen/index.ts";
import {
  decodeXml,
  escapeAttribute,
  isNCName,
  type LoadResource,
  withoutIllegalCharacters,
} from "../xml/index.ts";
import { Interview } from "./actions/interview.ts";
import { expandVariables } from "./actions/variables.ts";
import { isBuiltIn, withBuiltIns } from "./built-in.ts";
import type { Framework } from "./framework.ts";
import { folderEntries } from "./host.ts";
import { frameworksOf } from "./installed.ts";

export interface Template {
  readonly name: string;
  /** The framework that it belongs to. */
  readonly group: string;
  /** With its dot. */
  readonly extension: string;
  /** May hold `${title}` and editor variables. */
  read(): Promise<string>;
}

/** What Oxygen keeps beside its templates. */
const NOT_A_TEMPLATE = /\/$|\.(properties|png|gif|jpe?g|ico)$/i;

/** Those of the user's frameworks first. */
export async function listTemplates(loadFile: LoadResource): Promise<Template[]> {
  const load = withBuiltIns(loadFile);
  async function templatesOf({ definition, base }: Framework): Promise<Template[]> {
    const own = definition.templates.filter((url) => !base?.definition.templates.includes(url));
    const listed = await Promise.all(own.map(async (url) => (await folderEntries(url, load)) ?? url));
    return listed.flat().flatMap((url) => {
      const file = fileNameOf(url);
      const [, number, name, extension] = /^(\d+-)?(.+)(\.\w+)$/.exec(file) ?? [];
      if (!name || NOT_A_TEMPLATE.test(url)) return [];
      const read = async (): Promise<string> =>
        decodeXml((await load({ href: url, base: url })).bytes, { url }).text;
      return {
        name: number ? name.replaceAll("-", " ") : name,
        group: definition.name,
        extension: extension!,
        read,
      };
    });
  }
  const frameworks = (await frameworksOf(loadFile)).all.toSorted(
    (a, b) => Number(isBuiltIn(a.url)) - Number(isBuiltIn(b.url)) || a.url.localeCompare(b.url),
  );
  return (await Promise.all(frameworks.map(templatesOf))).flat();
}

export interface NewFile {
  readonly url: string;
  readonly title: string;
  /** Its name without the extension, which the first `${id}` is made from. */
  readonly stem: string;
}

/** Resolves to nothing if the writer cancels one of the template's questions. */
export async function fillTemplate(
  text: string,
  { url, title, stem }: NewFile,
  ask?: Ask,
): Promise<string | undefined> {
  const word = [...stem].map((character) => (isNCName(`_${character}`) ? character : "-")).join("");
  const withId = text.replace("${id}", isNCName(word) ? word : `_${word}`);
  const interview = new Interview("New file", ask);
  let filled: string | undefined;
  const refusal = await interview.conduct(() => {
    const parts = withId
      .split("${title}")
      .map((part) =>
        expandVariables(part, { url, interview, selection: () => "", evaluate: evaluateAlone }, true),
      );
    interview.requireAnswers();
    filled = parts.join(escapeAttribute(withoutIllegalCharacters(title)).replaceAll("]]>", "]]&gt;"));
  });
  return refusal ? refuse(refusal) : filled?.replaceAll(CARET, "");
}
