import { type Action, type Toggle, toggleAction } from "tagwright/framework";

export const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

export const offeredIf = (isOffered: Action["isOffered"], actions: readonly Action[]): Action[] =>
  actions.map((action) => ({ ...action, isOffered }));

export const inMenu = (group: string, id: string, label: string): Pick<Action, "id" | "label" | "group"> => ({
  id,
  label,
  group,
});

/** The two list buttons, as they are in every framework. */
export const BULLETS = {
  id: "list.bullets",
  label: "Bulleted list",
  shortcuts: ["Mod+Shift+8"],
  group: "toolbar",
  icon: "bullets",
};
export const NUMBERS = {
  id: "list.numbers",
  label: "Numbered list",
  shortcuts: ["Mod+Shift+7"],
  group: "toolbar",
  icon: "numbers",
};

/** Bold, italic and underline, under the ids and shortcuts that they have in every framework. */
export function textStyleActions(bold: Toggle, italic: Toggle, underline: Toggle): Action[] {
  return [
    toggleAction({ id: "bold", label: "Bold", shortcuts: ["Mod+B"] }, bold),
    toggleAction({ id: "italic", label: "Italic", shortcuts: ["Mod+I"] }, italic),
    toggleAction({ id: "underline", label: "Underline", shortcuts: ["Mod+U"] }, underline),
  ];
}
