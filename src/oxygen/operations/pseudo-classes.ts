/** These change how elements look. Nothing of it is saved or undone. */
import type { TagwrightDocument } from "../../edit/index.ts";
import type { Cursor } from "../../model/index.ts";
import type { Operation } from "./operations.ts";
import { Site } from "./site.ts";

type Verdict = (isOn: boolean) => boolean;

function apply(
  { editor }: TagwrightDocument,
  elements: readonly Cursor[],
  name: string,
  verdict: Verdict,
): void {
  for (const { pos } of elements) {
    const element = editor.draft().nodeAt(pos);
    editor.setPseudoClass(element, name, verdict(element.tag.pseudoClasses?.includes(name) ?? false));
  }
}

const onLocation = (verdict: Verdict): Operation => ({
  requires: ["name"],
  run(doc, { name, elementLocation, includeAllNodes }) {
    const elements = new Site(doc.editor).elements(elementLocation);
    apply(doc, includeAllNodes === "true" ? elements : elements.slice(0, 1), name!, verdict);
  },
});

export const PSEUDO_CLASS_OPERATIONS: Readonly<Record<string, Operation>> = {
  SetPseudoClass: onLocation(() => true),
  RemovePseudoClass: onLocation(() => false),
  TogglePseudoClass: onLocation((isOn) => !isOn),
  ChangePseudoClasses: {
    run(doc, args) {
      for (const verb of ["remove", "set"]) {
        const elements = new Site(doc.editor).elements(args[`${verb}Locations`]);
        for (const name of args[`${verb}PseudoClassNames`]?.match(/[^\s,]+/g) ?? [])
          apply(doc, elements, name, () => verb === "set");
      }
    },
  },
};
