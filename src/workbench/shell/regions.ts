import { focusEditor } from "../files/tabs.ts";

const TABBABLE = ":is(button, input, select, [tabindex]):not([tabindex='-1'], :disabled)";

/** Moves among the elements marked `data-region`. Tab cannot, because in the page it belongs to the editor. */
export function focusNextRegion(direction: -1 | 1): void {
  const regions = [...document.querySelectorAll<HTMLElement>("[data-region]")];
  const current = regions.findIndex((region) => region.contains(document.activeElement));
  const start = current < 0 && direction < 0 ? 0 : current;
  for (let step = 1; step <= regions.length; step++) {
    const region = regions.at((start + direction * step) % regions.length)!;
    if (region.dataset.region === "editor") focusEditor();
    if (!region.contains(document.activeElement)) focusWithin(region);
    if (region.contains(document.activeElement)) return;
  }
}

/** A pane is entered at its content; Shift+Tab then reaches its title. */
export function focusWithin(region: HTMLElement): void {
  const shown = [...region.querySelectorAll<HTMLElement>(TABBABLE)].filter(
    ({ offsetParent }) => offsetParent,
  );
  (shown.find((element) => element.closest(".wb-pane-body")) ?? shown[0])?.focus();
}
