export { PANEL_COMMANDS } from "./commands.ts";
export { EditorPopups } from "./editor-popups.tsx";
