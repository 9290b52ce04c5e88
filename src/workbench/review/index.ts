import "./review.css";

import { registerCommands } from "../commands.ts";
import { registerMenuGroup } from "../context-menu/index.ts";
import { registerPanel } from "../panel-registry.ts";
import { useWorkbench } from "../store.ts";
import { applyAuthor } from "./author.ts";
import { REVIEW_COMMANDS } from "./commands.ts";
import { submenuEntries, targetEntries } from "./menus.ts";
import { ReviewPanel } from "./panel.tsx";
import { sessionOf } from "./session.ts";
import { carryUnsent, holdsUnsentComment } from "./unsent.ts";

export { ReviewOverlay } from "./overlay.tsx";
export { ReviewTools, TrackingStatus } from "./toolbar.tsx";

export function registerReview(): void {
  registerPanel({ id: "review", title: "Review", pane: "elements", Body: ReviewPanel });
  registerCommands(REVIEW_COMMANDS);
  registerMenuGroup("target", (open) => targetEntries(sessionOf(open)));
  registerMenuGroup("submenus", (open) => submenuEntries(sessionOf(open)));
  useWorkbench.subscribe(applyAuthor);
  useWorkbench.subscribe(carryUnsent);
  window.addEventListener("beforeunload", (event) => {
    if (useWorkbench.getState().tabs.some(holdsUnsentComment)) event.preventDefault();
  });
}
