/**
 * The Map panel: the root map or book as a tree to find topics in and to rearrange, and the whole of it as one
 * page.
 */
import { command, contextStore, hasFiles, offeredIf, type WorkbenchFeature } from "../../services/index.ts";

const panel = (): Promise<typeof import("./map-panel.tsx")> => import("./map-panel.tsx");

export const feature: WorkbenchFeature = {
  name: "The Map panel",
  commands: [
    ...offeredIf(
      hasFiles,
      command("map.chooseRoot", "Choose the root map…", async (wb) => (await panel()).pickRoot(wb)),
    ),
    ...offeredIf(
      (wb) => contextStore(wb).getState().root !== undefined,
      command("map.read", "Read the map as one page", async (wb) =>
        (await import("./reader.tsx")).readMap(wb),
      ),
    ),
  ],
  panels: [
    {
      id: "map",
      title: "Map",
      pane: "files",
      minHeight: Math.round(innerHeight / 2),
      Body: { load: async () => (await panel()).MapPanel },
    },
  ],
};
