/**
 * Tracked changes and comments as a reviewer meets them. `threads.ts` groups the document's marks, a
 * `ReviewSession` knows where the reviewer stands, and the margin and the Review panel draw the same cards.
 */
import { ChevronDown, MessageSquarePlus, PencilLine } from "lucide-react";
import type { ReactNode } from "react";
import { authorName } from "../../../view/index.ts";
import {
  activeDocument,
  hasXml,
  TEAM_ROLE,
  useActiveDocument,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { MenuButton } from "../../ui/index.ts";
import { isTracking, REVIEW_COMMANDS, viewLabel } from "./commands.ts";
import { reviewMenu, submenuEntries, targetEntries } from "./menus.ts";
import { ReviewOverlay } from "./overlay.tsx";
import { ReviewPanel } from "./panel.tsx";
import { carryUnsent, type ReviewSession, sessionOf, unsentComment, useSession } from "./session.ts";
import "./review.css";

const NAME = <span className="review-wide-only">Review</span>;

function ViewName({ session }: { readonly session: ReviewSession }): ReactNode {
  const { view } = useSession(session);
  return view === "all" ? NAME : <span className="review-view-name">{viewLabel(view)}</span>;
}

function ReviewTools(): ReactNode {
  const wb = useWorkbench();
  const open = useActiveDocument();
  if (!open) return null;
  const session = sessionOf(wb, open);
  return (
    <>
      <CommandButton id="review.track" icon={PencilLine} />
      <CommandButton id="review.comment" icon={MessageSquarePlus} />
      <MenuButton label="Review" className="review-menu-button" groups={() => reviewMenu(session)}>
        <ViewName session={session} />
        <ChevronDown size={14} />
      </MenuButton>
    </>
  );
}

function TrackingStatus(): ReactNode {
  const wb = useWorkbench();
  const author = useWorkbenchState((state) => activeDocument(state)?.doc.author ?? "");
  return (
    useWorkbenchState(() => isTracking(wb)) && (
      <button
        className="review-status"
        title={TEAM_ROLE ? undefined : "Change your name"}
        onClick={() => void wb.run("review.author")}
      >
        <PencilLine size={13} aria-hidden />
        Tracking as {authorName(author)}
      </button>
    )
  );
}

export const feature: WorkbenchFeature = {
  name: "The review tools",
  commands: REVIEW_COMMANDS,
  panels: [
    {
      id: "review",
      title: "Review",
      pane: "elements",
      isOffered: hasXml,
      shortcut: "Mod+Alt+Shift+V",
      Body: ReviewPanel,
    },
  ],
  menus: {
    "page.target": (wb, open) => targetEntries(sessionOf(wb, open)),
    "page.submenus": (wb, open) => submenuEntries(sessionOf(wb, open)),
  },
  slots: { "toolbar.review": ReviewTools, "status.end": TrackingStatus, overlay: ReviewOverlay },
  start(wb) {
    wb.store.subscribe((state, previous) => carryUnsent(wb, state, previous));
  },
  unsentWork: unsentComment,
  isInDialogue(wb, { content }) {
    const form = content.kind === "document" ? sessionOf(wb, content).state.form : undefined;
    return form?.kind === "reply" || form?.kind === "edit";
  },
};
export { type CardContent, cardContentOf } from "./card-content.ts";
export { Avatar, Summary } from "./card.tsx";
export { sessionOf } from "./session.ts";
export { marksOf, type Thread, threadsOf } from "./threads.ts";
