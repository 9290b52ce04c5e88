import { ChevronDown, Highlighter, type LucideIcon, MessageSquarePlus, PencilLine } from "lucide-react";
import type { ReactNode } from "react";
import { authorName, highlightColour } from "../../view/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";
import { useActiveDocument, usePreference } from "../hooks.ts";
import { activeDocument, useWorkbench } from "../store.ts";
import { viewLabel } from "./commands.ts";
import { MenuButton } from "./menu-button.tsx";
import { highlightMenu, reviewMenu } from "./menus.ts";
import { type ReviewSession, sessionOf, useSession } from "./session.ts";

const useTracking = (): boolean =>
  useWorkbench((state) => activeDocument(state)?.doc.review.tracking ?? false);

interface ReviewButtonProps {
  readonly name: string;
  readonly icon: LucideIcon;
  readonly isPressed?: boolean;
}

function ReviewButton({ name, ...props }: ReviewButtonProps): ReactNode {
  const { id, label, shortcut } = commandById(`review.${name}`);
  const isDisabled = !useActiveDocument();
  const run = (): void => {
    focusEditor();
    void runCommand(id);
  };
  return <IconButton label={label} shortcut={shortcut} isDisabled={isDisabled} onPress={run} {...props} />;
}

const NAME = <span className="review-wide-only">Review</span>;

function ViewName({ session }: { readonly session: ReviewSession }): ReactNode {
  const { view } = useSession(session);
  return view === "all" ? NAME : <span className="review-view-name">{viewLabel(view)}</span>;
}

export function ReviewTools(): ReactNode {
  const open = useActiveDocument();
  const session = open && sessionOf(open);
  const borderColor = highlightColour(usePreference("highlightColour"));
  return (
    <>
      <ReviewButton name="track" icon={PencilLine} isPressed={useTracking()} />
      <ReviewButton name="comment" icon={MessageSquarePlus} />
      <MenuButton
        label="Highlight"
        className="review-wide-only"
        isDisabled={!open}
        groups={() => highlightMenu(session!)}
      >
        <Highlighter size={16} className="review-pen" style={{ borderColor }} />
      </MenuButton>
      <MenuButton
        label="Review"
        className="review-menu-button"
        isDisabled={!open}
        groups={() => reviewMenu(session!)}
      >
        {session ? <ViewName session={session} /> : NAME}
        <ChevronDown size={14} />
      </MenuButton>
    </>
  );
}

export function TrackingStatus(): ReactNode {
  const author = useWorkbench((state) => activeDocument(state)?.doc.author ?? "");
  return (
    useTracking() && (
      <button
        className="review-status"
        title="Change your name"
        onClick={() => void runCommand("review.author")}
      >
        <PencilLine size={13} aria-hidden />
        Tracking as {authorName(author)}
      </button>
    )
  );
}
