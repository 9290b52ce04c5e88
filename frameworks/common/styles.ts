import type { Action } from "../../src/edit/command.ts";
import { type Toggle, toggleAction } from "../../src/features/styles/index.ts";

/** Bold, italic and underline, under the ids and shortcuts that they have in every framework. */
export function textStyleActions(bold: Toggle, italic: Toggle, underline: Toggle): Action[] {
  return [
    toggleAction({ id: "bold", label: "Bold", shortcuts: ["Mod+B"] }, bold),
    toggleAction({ id: "italic", label: "Italic", shortcuts: ["Mod+I"] }, italic),
    toggleAction({ id: "underline", label: "Underline", shortcuts: ["Mod+U"] }, underline),
  ];
}
