/** Replaces a Markdown topic by the DITA that it is read as, and points every reference at that. One undo takes it all back. */
import { Renaming } from "../../../assembly/index.ts";
import { canonicalUrl } from "../../../base/index.ts";
import { convertTopic, planConversion } from "../../../convert/index.ts";
import {
  checkMove,
  closeTab,
  createFile,
  displayUrl,
  fileUrl,
  holdsUnsavedWork,
  nameOf,
  openFile,
  requestCloseAll,
  saveFile,
  tabsWithin,
  trashFile,
  type Workbench,
} from "../../services/index.ts";
import { askChoice, messageOf } from "../../ui/index.ts";
import { offerUndo } from "../files/index.tsx";
import { projectFilesOf } from "../links/index.tsx";
import { mapsFor } from "./preview.tsx";

export async function convertToDita(wb: Workbench, path: string): Promise<string | undefined> {
  const target = path.replace(/\.\w+$/, ".dita");
  const [from, to] = [path, target].map((each) => canonicalUrl(fileUrl(each))) as [string, string];
  await checkMove(wb, path, target);
  const tab = wb.tabAt(path);
  if (tab && holdsUnsavedWork(tab) && !(await saveFile(wb, tab.file)))
    return `${nameOf(path)} must be saved first.`;
  wb.references.changed(from);
  const { xml, report } = await convertTopic(wb.references, wb.project.load, {
    from,
    to,
    urls: await mapsFor(wb, from),
  }).catch((error) => {
    throw new Error(`${nameOf(path)} was not converted. ${messageOf(error)}`);
  });
  const plan = await planConversion(wb.references, projectFilesOf(wb), { from, to });
  const left = [...plan.unchanged, ...(plan.unread ?? [])];
  const details = [
    ...report,
    ...left.map(({ url }) => `A reference in ${displayUrl(url)} cannot be updated.`),
  ];
  const choices = [{ id: "convert", label: "Convert", tone: "primary" }] as const;
  const question = {
    title: `Convert ${nameOf(path)}?`,
    message: "Not all of it can be carried over.",
    details,
    choices,
  };
  if (details.length > 0 && !(await askChoice(wb, question))) return undefined;

  const renaming = new Renaming(projectFilesOf(wb), plan, undefined);
  await createFile(wb, target, new TextEncoder().encode(xml));
  await renaming.toggle().catch(async (error) => {
    await trashFile(wb, target);
    throw error;
  });
  const putBack = await trashFile(wb, path);
  await openFile(wb, target);
  for (const { file } of tabsWithin(wb, path)) closeTab(wb, file);
  offerUndo(wb, `Converted ${nameOf(path)} to ${nameOf(target)}.`, async () => {
    await requestCloseAll(wb, tabsWithin(wb, target), async () => {
      await renaming.toggle();
      await putBack();
      await trashFile(wb, target);
      await openFile(wb, path);
    });
  });
  return undefined;
}
