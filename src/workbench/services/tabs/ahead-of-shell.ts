/** The first file is read, and mostly shown, before the code of the shell and the features has come. */
import type { ProjectFiles } from "../../../assembly/index.ts";
import { isBuiltIn, type ParseOptions, presentationOf } from "../../../framework/index.ts";
import { markersOf, rootElement } from "../../../model/index.ts";
import { declaresTemplate } from "../../../xml/index.ts";
import type { Workbench } from "../workbench.ts";
import type { Tab } from "./tab.ts";
import { trackedFiles } from "./tracking.ts";

/** Whether the shell will put nothing above or beside the page that moves its text: no banner, bar, margin or preview. */
export function standsAlone(
  wb: Workbench,
  path: string,
  { content, notices }: Pick<Tab, "content" | "notices">,
): boolean {
  if (content.kind !== "document" || notices.length > 0) return false;
  const { doc } = content;
  const { framework } = presentationOf(doc);
  const isReviewed = doc.review.tracking || trackedFiles(wb).has(path) || markersOf(doc.version).length > 0;
  return (
    !isReviewed && (!framework || isBuiltIn(framework.url)) && !declaresTemplate(rootElement(doc.root).tag)
  );
}

/** What the features add to how a document is read. Until they are there, using any of it waits for them. */
export function addedParseOptions(wb: Workbench): Partial<ParseOptions> {
  if (wb.shell) return Object.assign({}, ...wb.features.map((feature) => feature.parseOptions?.(wb)));
  const added = (): Promise<Partial<ParseOptions>> => wb.needShell().then(() => addedParseOptions(wb));
  const files = async (): Promise<ProjectFiles> => (await added()).files!;
  return {
    trustsModule: async (module) => (await added()).trustsModule?.(module) ?? false,
    runJob: async (...job) => (await added()).runJob!(...job),
    files: {
      urls: async () => (await files()).urls(),
      unsaved: async () => (await files()).unsaved?.() ?? [],
      change: async (...change) => (await files()).change(...change),
      warn: wb.notify,
    },
  };
}
