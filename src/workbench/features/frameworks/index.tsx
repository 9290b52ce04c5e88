/**
 * What a user's framework adds to the window: its toolbar, menus, styles and entries in completion. Also the
 * question of trusting its code, and reading documents again when it changes.
 */
import {
  ArrowDownAZ,
  BetweenHorizontalStart,
  BetweenVerticalStart,
  Bold,
  Image,
  Italic,
  Link,
  List,
  ListOrdered,
  ListPlus,
  type LucideIcon,
  Palette,
  Pilcrow,
  Section,
  Subscript,
  Superscript,
  Table,
  TableCellsMerge,
  TableCellsSplit,
  Underline,
} from "lucide-react";
import { Fragment, type ReactNode, useEffect, useMemo, useState } from "react";
import { Button, Separator, Toolbar } from "react-aria-components";
import { cached, later } from "../../../base/index.ts";
import type { Action, Outcome, TagwrightDocument } from "../../../edit/index.ts";
import {
  type Completion,
  type CompletionSource,
  foreseenRefusal,
  withTemplates,
} from "../../../features/completion/index.ts";
import {
  type Framework,
  type FrameworkModule,
  isBuiltIn,
  type Item,
  type ItemGroup,
  presentationOf,
  SEPARATOR,
} from "../../../framework/index.ts";
import {
  actionEntry,
  askToTrust,
  chooseStyle,
  command,
  commandEntries,
  displayUrl,
  type DocumentProps,
  isTrusted,
  managesFiles,
  mayWrite,
  offeredIf,
  perWorkbench,
  useRevision,
  useWorkbench,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { Hint, MenuButton, type MenuEntry, type MenuGroups } from "../../ui/index.ts";
import { reloadFrameworks, restyle, watchFrameworks } from "./reload.ts";
import "./frameworks.css";

/** By our names, and by those of Oxygen's own images. */
const ICONS = new Map<string, LucideIcon>(
  Object.entries({
    bold: Bold,
    italic: Italic,
    underline: Underline,
    subscript: Subscript,
    superscript: Superscript,
    bullets: List,
    unorderedlist: List,
    numbers: ListOrdered,
    orderedlist: ListOrdered,
    listitem: ListPlus,
    sort: ArrowDownAZ,
    tablerow: BetweenHorizontalStart,
    tablecolumn: BetweenVerticalStart,
    tablejoin: TableCellsMerge,
    tablesplitcell: TableCellsSplit,
    paragraph: Pilcrow,
    section: Section,
    image: Image,
    link: Link,
    table: Table,
  }),
);

const FrameworkBar = forDocument(({ doc }: DocumentProps) => {
  const { framework } = presentationOf(doc);
  return (
    framework && !isBuiltIn(framework.url) && <Bar key={framework.url} doc={doc} framework={framework} />
  );
});

function Bar({
  doc,
  framework,
}: {
  readonly doc: TagwrightDocument;
  readonly framework: Framework;
}): ReactNode {
  const wb = useWorkbench();
  const { name, toolbar, menu } = framework.definition;
  const sections = useMemo(() => sectionsOf(doc, toolbar), [doc, toolbar]);
  const actions = useMemo(() => sections.flat().filter((each) => "run" in each), [sections]);
  const states = useActionStates(doc, actions);
  const about = commandEntries(wb, "frameworks.report", "frameworks.reload");
  return (
    <Toolbar className="wb-framework-bar" aria-label={`${name} toolbar`}>
      <MenuButton label={name} groups={() => [...menuGroupsOf(wb, doc, menu), about]} />
      {sections.map((section, index) => (
        <Fragment key={index}>
          <Separator orientation="vertical" />
          {section.map((each, key) =>
            "items" in each ? (
              <MenuButton key={key} label={each.label} groups={() => menuGroupsOf(wb, doc, each.items)} />
            ) : (
              <ActionButton key={key} doc={doc} action={each} {...states.get(each)} />
            ),
          )}
        </Fragment>
      ))}
      <span className="wb-spacer" />
      {presentationOf(doc).styles.length > 1 || presentationOf(doc).styles[0]?.isLayer ? (
        <MenuButton label="Styles" icon={Palette} groups={() => styleEntries(wb, doc)} />
      ) : undefined}
    </Toolbar>
  );
}

function styleEntries(wb: Workbench, doc: TagwrightDocument): MenuGroups {
  const { styles, framework } = presentationOf(doc);
  return [false, true].map((isLayer) =>
    styles
      .filter((style) => style.isLayer === isLayer)
      .map((style) => ({
        label: style.title,
        isChecked: style.isOn,
        run() {
          chooseStyle(wb, style, styles);
          return restyle(wb, (each) => presentationOf(each).framework?.url === framework!.url);
        },
      })),
  );
}

interface ActionState {
  readonly refusal?: string;
  readonly isActive?: boolean;
}

/** Conditions are XPaths of any cost, so they wait for a pause in the typing, and give way to the next key. */
const PAUSE_MS = 150;

function useActionStates(
  doc: TagwrightDocument,
  actions: readonly Action[],
): ReadonlyMap<Action, ActionState> {
  const revision = useRevision();
  const [states, setStates] = useState<ReadonlyMap<Action, ActionState>>(new Map());
  useEffect(
    () =>
      later(PAUSE_MS, function* () {
        const found = new Map<Action, ActionState>();
        for (const action of actions)
          yield found.set(action, {
            refusal: foreseenRefusal(doc, action),
            isActive: action.isActive?.(doc),
          });
        setStates(found);
      }),
    [doc, actions, revision],
  );
  return states;
}

interface ActionButtonProps extends ActionState {
  readonly doc: TagwrightDocument;
  readonly action: Action;
}

/** It stays pressable while it is greyed out, so that it can say why. */
function ActionButton({ doc, action, refusal, isActive }: ActionButtonProps): ReactNode {
  const wb = useWorkbench();
  const { label, description, icon = "", shortcuts } = action;
  const [isBroken, setBroken] = useState(false);
  const Icon = ICONS.get(icon);
  const hasImage = !Icon && !isBroken && URL.canParse(icon);
  const run = async (): Promise<void> => {
    wb.focusEditor();
    wb.notify(await runAction(wb, doc, action));
  };
  const hint = action.unsupported ?? description;
  return (
    <Hint
      label={hint && hint !== label ? `${label}: ${hint.replaceAll("`", "")}` : label}
      shortcut={shortcuts?.[0]}
    >
      <Button
        className="wb-tool"
        aria-label={label}
        aria-pressed={isActive}
        aria-disabled={refusal !== undefined}
        preventFocusOnPress
        onPress={run}
      >
        {Icon && <Icon size={16} />}
        {hasImage && <img src={wb.project.imageUrl(icon, doc.url)} alt="" onError={() => setBroken(true)} />}
        {!Icon && !hasImage && <span>{label}</span>}
      </Button>
    </Hint>
  );
}

/** The runs between separators, without the actions that the document lacks and the groups that this empties. */
function sectionsOf(doc: TagwrightDocument, items: readonly Item[]): (Action | ItemGroup)[][] {
  const sections: (Action | ItemGroup)[][] = [[]];
  for (const item of items) {
    if (item === SEPARATOR) sections.push([]);
    const found = typeof item === "string" ? doc.actions.get(item) : sectionsOf(doc, item.items)[0] && item;
    if (found) sections.at(-1)!.push(found);
  }
  return sections.filter((section) => section.length > 0);
}

/** Where the page has a command for the same thing, that one runs, and asks for what the action needs. */
async function runAction(wb: Workbench, doc: TagwrightDocument, action: Action): Promise<Outcome> {
  const { standsFor } = action;
  if (standsFor === undefined || !wb.commands.has(standsFor)) return doc.run(action.id);
  return action.refusal?.(doc) ?? (await wb.command(standsFor).run(wb)) ?? undefined;
}

function menuGroupsOf(wb: Workbench, doc: TagwrightDocument, items: readonly Item[]): MenuGroups {
  const entry = (each: Action | ItemGroup): MenuEntry => {
    if ("items" in each) return { label: each.label, groups: () => menuGroupsOf(wb, doc, each.items) };
    return {
      ...actionEntry(doc, each.id),
      description: each.unsupported,
      run: () => runAction(wb, doc, each),
    };
  };
  return sectionsOf(doc, items).map((section) => section.map(entry));
}

// What a user's framework adds to the window: its toolbar, menus, styles and entries in completion. Also the
// question of trusting its code, and reading documents again when it changes.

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
  return isTrusted(module.digest) || cached(answersOf(wb), module.digest, () => ask(wb, module));
}

export const feature: WorkbenchFeature = {
  name: "The framework's toolbar",
  commands: [
    ...offeredIf(
      managesFiles,
      command("frameworks.reload", "Reload frameworks", reloadFrameworks),
      command("frameworks.report", "Installed frameworks…", async (wb) =>
        (await import("./report-dialog.tsx")).showFrameworkReport(wb),
      ),
    ),
  ],
  menus: {
    "page.submenus"(wb, { doc }) {
      const { name = "", contextMenu = [] } = presentationOf(doc).framework?.definition ?? {};
      return contextMenu.length > 0 && mayWrite(wb)
        ? [{ label: name, groups: () => menuGroupsOf(wb, doc, contextMenu) }]
        : [];
    },
  },
  slots: { pageBar: FrameworkBar },
  start: watchFrameworks,
  parseOptions: (wb) => ({ trustsModule: (module) => trustsModule(wb, module) }),
  completions: withFrameworkEntries,
};
