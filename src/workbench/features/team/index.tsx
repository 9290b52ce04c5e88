/**
 * What a team's server adds to the window: the people and their links, a file's history, and the open comments of
 * the whole publication. On any other host none of it is there. All but the menu is fetched when it is used.
 */
import { Users } from "lucide-react";
import type { ReactNode } from "react";
import {
  askTeam,
  command,
  commandEntries,
  documentCommand,
  hasText,
  hasXml,
  offeredIf,
  projectRole,
  TEAM_ROLE,
  useWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { MenuButton, type MenuGroups } from "../../ui/index.ts";

const showPeople = async (wb: Workbench, path?: string): Promise<void> =>
  (await import("./people.tsx")).showPeople(wb, path);

export async function signOut(): Promise<void> {
  await askTeam("POST", "/api/sign-out");
  location.assign("/signed-out");
}

function showAsReviewer({ activeTab }: Workbench): void {
  open(`/?${new URLSearchParams({ review: "", ...(activeTab && { file: activeTab.path }) })}`, "_blank");
}

const FOR_ADMINISTRATORS = offeredIf(
  () => projectRole() === "admin",
  command("team.people", "People and links…", (wb) => showPeople(wb)),
  documentCommand("team.share", "Share this file for review…", (wb) => showPeople(wb, wb.activeTab!.path)),
);

const groupsOf = (wb: Workbench): MenuGroups => [
  commandEntries(wb, "panel.comments", "team.history", "team.reviewPage"),
  commandEntries(wb, "team.share", "team.people"),
  commandEntries(wb, "team.signOut"),
];

function TeamMenu(): ReactNode {
  const wb = useWorkbench();
  return (
    <MenuButton label="Team" groups={() => groupsOf(wb)}>
      <Users size={16} />
    </MenuButton>
  );
}

export const feature: WorkbenchFeature = {
  name: "The team's tools",
  ...(TEAM_ROLE && {
    commands: [
      ...FOR_ADMINISTRATORS,
      ...offeredIf(
        (wb) => hasText(wb) && projectRole() !== undefined,
        command("team.history", "Versions of this file…", async (wb) =>
          (await import("./history.ts")).showVersions(wb),
        ),
      ),
      command("team.reviewPage", "Open the review page", showAsReviewer),
      command("team.signOut", "Sign out", signOut),
    ],
    panels: [
      {
        id: "comments",
        title: "Comments",
        pane: "problems",
        minHeight: 240,
        isSpare: (wb) => !hasXml(wb),
        Body: { load: async () => (await import("./comments-panel.tsx")).CommentsPanel },
      },
    ],
    slots: { "toolbar.settings": TeamMenu },
  }),
};
