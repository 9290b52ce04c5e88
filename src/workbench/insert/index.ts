import { registerImages } from "../images/index.ts";
import { registerTables } from "../tables/index.ts";

export { DocumentTools } from "./document-tools.tsx";
export { MenuButton } from "./menu-button.tsx";
export { registerToolbarGroup } from "./menus.ts";

export function registerInsertions(): void {
  registerTables();
  registerImages();
}
