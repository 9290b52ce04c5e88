/** The titles of the styles that the writer has chosen, whichever framework they are from. */
import type { StyleChoice } from "../../framework/index.ts";
import { Stored, stringsIn } from "../stored.ts";

const stored = new Stored("tagwright.styles", 1);
let chosen: readonly string[] | undefined;

export const chosenStyles = (): readonly string[] => (chosen ??= stringsIn(stored.read().titles));

/** Switches a layer, or makes a main style the one among `offered`. */
export function chooseStyle(style: StyleChoice, offered: readonly StyleChoice[]): void {
  const dropped = style.isLayer ? [style] : offered.filter(({ isLayer }) => !isLayer);
  const kept = chosenStyles().filter((title) => !dropped.some((each) => each.title === title));
  chosen = style.isLayer && style.isOn ? kept : [...kept, style.title];
  stored.update({ titles: chosen });
}
