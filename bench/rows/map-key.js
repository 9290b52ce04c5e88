import { editing, TYPING } from "../editor.js";
import { generatedMap } from "../maps.js";

/** The side table gives the same object for a reference until it resolves that again. */
const currentResolution = ({ page }) =>
  page.evaluateHandle(() => {
    const { controller, references } = tagwright.active;
    return references.resolve(controller.findNodesByXPath("//xref")[0].cursor);
  });

function contender({ first }) {
  let resolved;
  return editing(first, {
    count: TYPING.count,
    async prepare(editor) {
      await editor.page.locator('[data-text="Topic 1"]').waitFor();
      await editor.validated();
      resolved = await currentResolution(editor);
    },
    async measure(editor) {
      const time = await TYPING.measure(editor);
      if (!(await resolved.evaluate((before, now) => before === now, await currentResolution(editor))))
        throw new Error("Typing resolved a reference again.");
      return time;
    },
  });
}

export default {
  title: "Key to frame in a topic of a map, with no reference resolved again",
  shapes: [],
  contenders: () => ({ large: contender(generatedMap(5000)), small: contender(generatedMap(500)) }),
  targets: [{ of: "large", against: "small", within: 1.5 }],
};
