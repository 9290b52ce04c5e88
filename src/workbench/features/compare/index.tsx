/** Shows how two versions of a file differ, on the styled page. All but the commands is fetched when it is first used. */
import { lazy, type ReactNode, Suspense } from "react";
import {
  command,
  commandEntries,
  hasText,
  offeredIf,
  sharingOfTab,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import type { Comparison } from "./dialog.tsx";
import type { Versions } from "./versions.ts";

export type { Version } from "./versions.ts";

/** Resolves to what the writer chooses. */
export const showComparison = async <Id extends string>(
  wb: Workbench,
  comparison: Comparison<Id>,
): Promise<Id | undefined> => (await import("./dialog.tsx")).showComparison(wb, comparison);

/** What the other features do with versions. */
export const loadVersions = (): Promise<typeof import("./versions.ts")> => import("./versions.ts");

const LazyView = lazy(async () => ({ default: (await import("./view.tsx")).ComparisonView }));
const LazySummary = lazy(async () => ({ default: (await import("./summary.tsx")).DifferenceSummary }));

export const ComparisonView = (props: Versions): ReactNode => (
  <Suspense fallback={<p className="wb-note">Comparing…</p>}>
    <LazyView {...props} />
  </Suspense>
);

export const DifferenceSummary = (props: Readonly<Record<"path" | "old" | "current", string>>): ReactNode => (
  <Suspense>
    <LazySummary {...props} />
  </Suspense>
);

export const feature: WorkbenchFeature = {
  name: "The comparison",
  commands: [
    ...offeredIf(
      (wb) => hasText(wb) && !sharingOfTab(wb.activeTab),
      command("compare.saved", "Compare with the saved file", async (wb) =>
        (await import("./commands.ts")).compareWithSaved(wb),
      ),
    ),
    ...offeredIf(
      hasText,
      command("compare.file", "Compare with another file…", async (wb) =>
        (await import("./commands.ts")).compareWithFile(wb),
      ),
    ),
  ],
  menus: { "file.tools": (wb) => commandEntries(wb, "compare.saved", "compare.file") },
};
