import "./linking.css";

import { registerCommands } from "../commands.ts";
import { registerMenuGroup } from "../context-menu/index.ts";
import { MapPanel } from "../map/map-panel.tsx";
import { registerPanel } from "../panel-registry.ts";
import { noteCopy, REFERENCE_COMMANDS } from "./commands.ts";
import { followContext } from "./context.ts";
import { FindingsPanel } from "./findings-panel.tsx";
import { conditionMenu, entriesForReference, referenceMenu } from "./menus.tsx";
import { followFiles } from "./project.ts";

export { ReferenceTools } from "./menus.tsx";

export function registerReferences(): void {
  registerCommands(REFERENCE_COMMANDS);
  registerPanel({
    id: "map",
    title: "Map",
    pane: "files",
    minHeight: Math.round(innerHeight / 2),
    Body: MapPanel,
  });
  registerPanel({
    id: "references",
    title: "References",
    pane: "problems",
    minHeight: 200,
    Body: FindingsPanel,
  });
  registerMenuGroup("target", ({ doc }) => entriesForReference(doc));
  registerMenuGroup("submenus", ({ doc }) => [
    { label: "Links and reuse", groups: () => referenceMenu(doc) },
    { label: "Conditions", groups: conditionMenu },
  ]);
  document.addEventListener("copy", noteCopy, { capture: true });
  followFiles();
  followContext();
}
