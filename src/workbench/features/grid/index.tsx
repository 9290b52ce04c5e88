/** Data-like XML as rows and columns, in the place of its page. All but the button is fetched when it is first used. */
import { Sheet } from "lucide-react";
import { lazy, type ReactNode, Suspense } from "react";
import { useStore } from "zustand";
import {
  defineStore,
  documentCommand,
  hasData,
  type OpenDocument,
  useActiveDocument,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";

const LazyGrid = lazy(async () => ({ default: (await import("./grid-view.tsx")).GridView }));

/** The paths of the files that are shown as grids. */
const gridStore = defineStore<readonly string[]>(() => []);

const isShown = (wb: Workbench): boolean => gridStore(wb).getState().includes(wb.state.activePath!);

async function toggle(wb: Workbench, open: OpenDocument): Promise<string | undefined> {
  const [path, wasShown] = [wb.state.activePath!, isShown(wb)];
  if (!wasShown && !(await import("./grid-view.tsx")).hasRows(open.doc))
    return "No element repeats in this document, so it has no rows.";
  gridStore(wb).setState(
    (paths) => (wasShown ? paths.filter((each) => each !== path) : [...paths, path]),
    true,
  );
  return undefined;
}

function GridOfTab(): ReactNode {
  const wb = useWorkbench();
  const [open, path] = [useActiveDocument(), useWorkbenchState((state) => state.activePath)];
  const paths = useStore(gridStore(wb));
  return (
    open &&
    paths.includes(path!) && (
      <Suspense>
        <LazyGrid key={path} open={open} />
      </Suspense>
    )
  );
}

function GridButton(): ReactNode {
  useStore(gridStore(useWorkbench())); // The button is pressed while the grid shows.
  return <CommandButton id="grid.toggle" icon={Sheet} />;
}

export const feature: WorkbenchFeature = {
  name: "The grid",
  commands: [
    {
      ...documentCommand("grid.toggle", "Show or leave the grid", toggle),
      isActive: isShown,
      isOffered: hasData,
    },
  ],
  slots: { "toolbar.view": GridButton, pageBar: GridOfTab },
};
