/**
 * Git, through the server. This file has what is always in sight: the branch in the status bar, and the marks on
 * changed files. The rest is fetched when it is used. With no repository, none of it is there.
 */
import { GitBranch } from "lucide-react";
import type { ReactNode } from "react";
import { useStore } from "zustand";
import type { GitStatus } from "../../../features/merge/index.ts";
import {
  command,
  commandEntries,
  hasPage,
  hasText,
  managesFiles,
  type Offer,
  offeredIf,
  poll,
  projectRole,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { type Attempted, MenuButton, type MenuGroups } from "../../ui/index.ts";
import { gitStore, refreshStatus } from "./client.ts";
import { StateMark } from "./state-mark.tsx";
import "./git.css";

export { versionOf } from "./client.ts";

const actions = (): Promise<typeof import("./actions.ts")> => import("./actions.ts");
const history = (): Promise<typeof import("./history.ts")> => import("./history.ts");

function later<Module>(
  id: string,
  label: string,
  load: () => Promise<Module>,
  pick: (module: Module) => (wb: Workbench) => ReturnType<Attempted>,
): WorkbenchCommand {
  return command(`git.${id}`, label, async (wb) => pick(await load())(wb));
}

const statusOf = (wb: Workbench): GitStatus | undefined => gitStore(wb).getState().status;
const isUnfinished: Offer = (wb) => statusOf(wb)?.unfinished !== undefined;
const isChanged: Offer = (wb) =>
  !!wb.activeTab &&
  (wb.activeTab.isUnsaved || gitStore(wb).getState().states.get(wb.activeTab.path) === "modified");

const FOR_EDITORS = [
  later(
    "commit",
    "Commit…",
    () => import("./commit.tsx"),
    (module) => module.commit,
  ),
  ...offeredIf(
    (wb) => statusOf(wb)?.hasRemote === true,
    later("pull", "Pull", actions, (module) => module.pull),
    later("push", "Push", actions, (module) => module.push),
  ),
  ...offeredIf(
    isUnfinished,
    later("abort", "Give up the merge…", actions, (module) => module.abort),
  ),
  ...offeredIf(
    isChanged,
    later(
      "discard",
      "Discard this file's changes…",
      actions,
      (module) => (wb) => module.discard(wb, wb.activeTab?.path),
    ),
  ),
];

const COMMANDS = [
  ...offeredIf(managesFiles, ...FOR_EDITORS),
  // In a team these change the branch under everyone.
  ...offeredIf(
    (wb) => projectRole() === "admin" && !isUnfinished(wb),
    later("switch", "Switch branch…", actions, (module) => module.switchBranch),
    later("branch", "New branch…", actions, (module) => module.newBranch),
    later("merge", "Merge a branch into this one…", actions, (module) => module.mergeBranch),
  ),
  ...offeredIf(
    hasText,
    later("history", "History of this file…", history, (module) => module.showHistory),
    later("compare", "Compare with a commit or branch…", history, (module) => module.compareWithRevision),
  ),
  ...offeredIf(
    hasPage,
    later("blame", "Who last changed this paragraph?", history, (module) => module.showLastChange),
  ),
];

const groupsOf = (wb: Workbench): MenuGroups => [
  commandEntries(wb, "git.commit", "git.pull", "git.push"),
  commandEntries(wb, "git.switch", "git.branch", "git.merge", "git.abort"),
  commandEntries(wb, "git.history", "git.compare", "git.blame", "git.discard"),
];

function BranchButton(): ReactNode {
  const wb = useWorkbench();
  const { status, activity } = useStore(gitStore(wb));
  const hasMenu = useWorkbenchState(() => managesFiles() || hasText(wb));
  if (!status || !hasMenu) return null;
  const { branch = status.head?.slice(0, 7), ahead, behind, files, unfinished } = status;
  const facts = [
    unfinished && `${unfinished.replace(/e$/, "")}ing`,
    files.length > 0 && `${files.length} changed`,
    ahead > 0 && `${ahead} to push`,
    behind > 0 && `${behind} to pull`,
  ];
  const text = [branch, ...(activity ? [activity] : facts)].filter(Boolean).join(" · ");
  return (
    <MenuButton label={`Git: ${text}`} className="git-branch" groups={() => groupsOf(wb)}>
      <GitBranch size={13} aria-hidden /> {text}
    </MenuButton>
  );
}

function FileMark({ path }: { readonly path: string }): ReactNode {
  return <StateMark state={useStore(gitStore(useWorkbench()), ({ states }) => states.get(path))} />;
}

function start(wb: Workbench): void {
  const store = gitStore(wb);
  let hasBars = false;
  /** The bars are fetched once the front document may differ from its last commit. */
  const watchForBars = (): void => {
    const { status, states } = store.getState();
    const tab = wb.activeTab;
    if (hasBars || !status?.head || !tab || !(tab.isUnsaved || states.get(tab.path) === "modified")) return;
    hasBars = true;
    void import("./change-bars.ts").then(({ showChangeBars }) => showChangeBars(wb));
  };
  const stop = store.subscribe(({ status }) => {
    if (!status) return;
    stop();
    wb.addCommands(COMMANDS);
    wb.project.onChange(poll(() => refreshStatus(wb)));
    wb.store.subscribe(watchForBars);
    store.subscribe(watchForBars);
    watchForBars();
  });
  store.subscribe(({ status, activity }, { status: before }) => {
    // Someone else in the team, or a terminal, has changed what every open file says.
    if (!activity && status?.branch && before?.branch && status.branch !== before.branch)
      wb.notify(`The project is on the branch ${status.branch} now.`);
  });
  // A repository may be made while the page is open.
  window.addEventListener("focus", () => void refreshStatus(wb));
  void wb.drawn.then(() => refreshStatus(wb));
}

export const feature: WorkbenchFeature = {
  name: "Git",
  start,
  slots: { "status.end": BranchButton },
  fileMark: FileMark,
  menus: {
    fileTree: (wb, path) =>
      statusOf(wb)?.files.some((file) => file.path === path && file.state === "modified")
        ? [{ label: "Discard changes…", run: async () => (await actions()).discard(wb, path) }]
        : [],
  },
};
