import { presentationOf } from "../../framework/index.ts";
import { registerCommands } from "../commands.ts";
import { registerMenuGroup } from "../context-menu/index.ts";
import { menuGroupsOf } from "./items.ts";
import { reloadFrameworks, watchFrameworks } from "./reload.ts";

export { FrameworkBar } from "./framework-bar.tsx";

export function registerFrameworks(): void {
  registerCommands([
    { id: "frameworks.reload", label: "Reload frameworks", run: reloadFrameworks },
    {
      id: "frameworks.report",
      label: "Installed frameworks…",
      run: async () => (await import("./report-dialog.tsx")).showFrameworkReport(),
    },
  ]);
  registerMenuGroup("submenus", ({ doc }) => {
    const { name = "", contextMenu = [] } = presentationOf(doc).framework?.definition ?? {};
    return contextMenu.length > 0 ? [{ label: name, groups: () => menuGroupsOf(doc, contextMenu) }] : [];
  });
  watchFrameworks();
}
