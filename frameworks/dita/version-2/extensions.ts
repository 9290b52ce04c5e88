/** What editing DITA 2.0 adds to 1.3, and does otherwise. Its references are followed by the same code. */
import { blockAction, type FrameworkExtensions, toggleAction } from "tagwright/framework";
import { inMenu } from "../../common/actions.ts";
import { element } from "../../common/markup.ts";
import { forTopics } from "../actions.ts";
import { PASTE } from "../paste.ts";
import { knowingOnly } from "../versions.ts";
import { TABLES } from "./tables.ts";

const VIDEO = '<video controls="true"><desc/></video>';
const AUDIO = '<audio controls="true"><desc/></audio>';

/** Steps nest in steps, to any depth. */
const paste: typeof PASTE = {
  ...PASTE,
  name: "dita-2",
  steps: {
    ...PASTE.steps!,
    levels: Infinity,
    list: (steps) => element("steps", steps),
    step: (parts) => PASTE.steps!.step(parts, 0),
  },
};

const extensions: FrameworkExtensions = {
  unknownVersion: knowingOnly(/^2\.[0x]$/),
  editingRules: {
    templates: { video: VIDEO, audio: AUDIO },
    tables: TABLES,
    paste: () => paste,
    sublists: {
      steps: { list: "steps", item: "step" },
      "steps-unordered": { list: "steps-unordered", item: "step" },
    },
  },
  actions: forTopics([
    toggleAction(inMenu("text", "emphasis", "Emphasis"), { element: "<em/>" }),
    toggleAction(inMenu("text", "strong", "Strong emphasis"), { element: "<strong/>" }),
    blockAction(inMenu("insert", "video.insert", "Video"), [VIDEO]),
    blockAction(inMenu("insert", "audio.insert", "Audio"), [AUDIO]),
  ]),
};

export default extensions;
