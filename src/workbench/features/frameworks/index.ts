/**
 * What a user's framework adds to the window: its toolbar, menus, styles and entries in completion. Also the
 * question of trusting its code, and reading documents again when it changes.
 */
import type { TagwrightDocument } from "../../../edit/index.ts";
import {
  type Completion,
  type CompletionSource,
  foreseenRefusal,
  withTemplates,
} from "../../../features/completion/index.ts";
import { type FrameworkModule, presentationOf } from "../../../framework/index.ts";
import {
  askToTrust,
  command,
  displayUrl,
  isTrusted,
  perWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { FrameworkBar, menuGroupsOf, runAction } from "./framework-bar.tsx";
import { chosenStyles, reloadFrameworks, watchFrameworks } from "./reload.ts";

/** Adds the actions that the framework offers here, and takes out the elements that it hides or replaces. */
function withFrameworkEntries(
  wb: Workbench,
  doc: TagwrightDocument,
  source: CompletionSource,
): CompletionSource {
  const { completion = [], hiddenElements = [] } = presentationOf(doc).framework?.definition ?? {};
  const hidden = new Set(hiddenElements);
  const entries = completion.flatMap(({ action: id, label, replaces }): Completion[] => {
    const action = doc.actions.get(id);
    if (!action || foreseenRefusal(doc, action) !== undefined) return [];
    if (replaces) hidden.add(replaces);
    const name = label ?? replaces ?? action.label;
    return [
      { kind: "template", name, description: action.description, apply: () => runAction(wb, doc, action) },
    ];
  });
  return withTemplates((filter) => source(filter).filter(({ name }) => !hidden.has(name)), entries);
}

/** A no, or a yes that could not be stored, holds until the page closes. */
const answersOf = perWorkbench(() => new Map<string, Promise<boolean>>());

function ask(wb: Workbench, { frameworkName, url, digest }: FrameworkModule): Promise<boolean> {
  return askToTrust(wb, digest, {
    title: `Trust the framework “${frameworkName}”?`,
    message: `It comes with a program, ${displayUrl(url)}, which could read and change every file of this project. Run it only if you know where it comes from. You will be asked again if it changes.`,
    choices: [
      { id: "no", label: "Open without it", tone: "primary" },
      { id: "yes", label: "Trust and run" },
    ],
  });
}

/** Asks the writer before a framework's code runs, and remembers a yes for as long as the code is the same. */
function trustsModule(wb: Workbench, module: FrameworkModule): boolean | Promise<boolean> {
  if (isTrusted(module.digest)) return true;
  const answers = answersOf(wb);
  if (!answers.has(module.digest)) answers.set(module.digest, ask(wb, module));
  return answers.get(module.digest)!;
}

export const feature: WorkbenchFeature = {
  name: "The framework's toolbar",
  commands: [
    command("frameworks.reload", "Reload frameworks", reloadFrameworks),
    command("frameworks.report", "Installed frameworks…", async (wb) =>
      (await import("./report-dialog.tsx")).showFrameworkReport(wb),
    ),
  ],
  menus: {
    "page.submenus"(wb, { doc }) {
      const { name = "", contextMenu = [] } = presentationOf(doc).framework?.definition ?? {};
      return contextMenu.length > 0
        ? [{ label: name, groups: () => menuGroupsOf(wb, doc, contextMenu) }]
        : [];
    },
  },
  slots: { pageBar: FrameworkBar },
  start: watchFrameworks,
  parseOptions: (wb) => ({
    trustsModule: (module) => trustsModule(wb, module),
    styles: chosenStyles(wb).titles,
  }),
  completions: withFrameworkEntries,
};
