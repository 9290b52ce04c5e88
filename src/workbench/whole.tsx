/** The second stage of the page: the shell and the features. */
import { nextTask } from "../base/index.ts";
import { featureNamed, FEATURES } from "./features/index.ts";
import { IS_REVIEW_PAGE, loadReviewPage } from "./features/review-page/index.ts";
import { activeTab, askForTrust, nameOf, type Workbench, type WorkbenchState } from "./services/index.ts";
import { drawWorkbench, type FirstPage, startFeatures } from "./shell/index.ts";
import { messageOf } from "./ui/index.ts";
import "./styles.ts";

/** Each step is a task of its own, so that keys get through. */
export async function completeWorkbench(
  wb: Workbench,
  firstPage: FirstPage,
  opening: Promise<unknown>,
): Promise<void> {
  const review = IS_REVIEW_PAGE ? await loadReviewPage(featureNamed) : undefined;
  await nextTask();
  startFeatures(wb, review?.features ?? FEATURES);
  if (wb.activeTab) showInBrowser(wb.state);
  wb.store.subscribe((state, previous) => activeTab(state) !== activeTab(previous) && showInBrowser(state));
  await nextTask();
  await firstPage.giveWayTo(() => drawWorkbench(wb, opening, review && <review.Frame opening={opening} />));
  await askForTrust(wb).catch((error) => wb.notify(messageOf(error)));
}

/** The address names the front file, so that reloading the page comes back to it. */
function showInBrowser(state: WorkbenchState): void {
  const tab = activeTab(state);
  document.title = tab ? `${tab.isUnsaved ? "• " : ""}${nameOf(tab.path)} – Tagwright` : "Tagwright";
  const url = new URL(location.href);
  if (url.searchParams.get("file") === (tab?.path ?? null)) return;
  if (tab) url.searchParams.set("file", tab.path);
  else url.searchParams.delete("file");
  history.replaceState(null, "", url);
}
