/** The small helps of the context menu and the mouse: moving, joining, letter case, templates and counting words. */
import type { Feature } from "../../edit/index.ts";
import { AID_ACTIONS } from "./commands.ts";

export const aids: Feature = { commands: () => AID_ACTIONS };
export { wholeNodes } from "./selected.ts";
export { CARET, insertTemplate } from "./templates.ts";
export { countWords, type WordCount } from "./word-count.ts";
