/** Bold, italic and their kind. A framework makes its commands from these. */
export { isToggledOn, type Toggle, toggleAction, toggleInline } from "./toggle.ts";
