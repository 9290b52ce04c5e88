import type { ReferenceProblem } from "../assembly/index.ts";
import type { TableVocabulary } from "../features/tables/index.ts";
import type { Stylesheet } from "../style/index.ts";
import { builtInUrl, isBuiltIn, loadBuiltInStylesheet } from "./built-in.ts";
import type { PublishingVocabulary } from "./publishing.ts";
import { resolveDocument, type ResolveOptions } from "./resolve.ts";
import { loadStylesheets } from "./stylesheets.ts";

export interface PrintStyles {
  readonly sheets: readonly Stylesheet[];
  readonly vocabulary: PublishingVocabulary | undefined;
  readonly tables: TableVocabulary | undefined;
  readonly problems: readonly ReferenceProblem[];
}

/** The framework's print stylesheet, if it has one, and then the stylesheets of the user's framework and of the document. */
export async function printStylesOf(text: string, options: ResolveOptions): Promise<PrintStyles> {
  const resolved = await resolveDocument(text, options);
  const framework = resolved.association?.framework;
  const { sheets, problems: found } = await loadStylesheets(text, resolved, options);
  const problems = found.map((problem) => ({ ...problem, url: options.url }));
  const vocabulary = await framework?.publishing?.();
  const tables = vocabulary?.tables ?? framework?.editingRules.tables;
  if (!vocabulary) return { sheets, vocabulary, tables, problems };
  const href = builtInUrl(vocabulary.stylesheet);
  const print = await loadBuiltInStylesheet(href);
  return { sheets: [print, ...sheets.filter(({ url }) => !isBuiltIn(url))], vocabulary, tables, problems };
}
