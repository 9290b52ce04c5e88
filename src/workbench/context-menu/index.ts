export { commandEntry, type MenuGroup, registerMenuGroup } from "./registry.ts";
export type { MenuAction, MenuEntry, MenuGroups, Submenu } from "../controls/action-menu.tsx";
