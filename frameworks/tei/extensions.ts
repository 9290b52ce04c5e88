import { blockAction, type FrameworkExtensions, levelActions } from "tagwright/framework";
import { BULLETS, inMenu, NUMBERS } from "../common/actions.ts";
import { IMAGES } from "./media.ts";
import { list, PASTE } from "./paste.ts";
import { TABLES } from "./tables.ts";

const extensions: FrameworkExtensions = {
  editingRules: { tables: TABLES, images: IMAGES, paste: () => PASTE, phrase: "seg" },
  actions: [
    blockAction(BULLETS, [list(false, ["<item/>"])]),
    blockAction(NUMBERS, [list(true, ["<item/>"])]),
    blockAction(inMenu("insert", "paragraph.insert", "Paragraph"), ["<p/>"]),
    blockAction(inMenu("insert", "verse.insert", "Verse"), ["<lg><l/></lg>"]),
    ...levelActions({ isSection: ({ tag }) => tag.localName === "div" }),
  ],
  translation: async () => (await import("./translation.ts")).translation,
};

export default extensions;
