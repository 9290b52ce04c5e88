/** The menu, the toolbar and the styles of a user's framework, in a row above the page. */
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
import { later } from "../../../base/index.ts";
import type { Action, Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { foreseenRefusal } from "../../../features/completion/index.ts";
import {
  type Framework,
  isBuiltIn,
  type Item,
  type ItemGroup,
  presentationOf,
  SEPARATOR,
} from "../../../framework/index.ts";
import {
  commandEntries,
  type DocumentProps,
  useRevision,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { Hint, MenuButton, type MenuEntry, type MenuGroups } from "../../ui/index.ts";
import { chooseStyle, restyle } from "./reload.ts";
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

export const FrameworkBar = forDocument(({ doc }: DocumentProps) => {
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
export function sectionsOf(doc: TagwrightDocument, items: readonly Item[]): (Action | ItemGroup)[][] {
  const sections: (Action | ItemGroup)[][] = [[]];
  for (const item of items) {
    if (item === SEPARATOR) sections.push([]);
    const found = typeof item === "string" ? doc.actions.get(item) : sectionsOf(doc, item.items)[0] && item;
    if (found) sections.at(-1)!.push(found);
  }
  return sections.filter((section) => section.length > 0);
}

/** Where the page has a command for the same thing, that one runs, and asks for what the action needs. */
export async function runAction(wb: Workbench, doc: TagwrightDocument, action: Action): Promise<Outcome> {
  const { standsFor } = action;
  if (standsFor === undefined || !wb.commands.has(standsFor)) return doc.run(action.id);
  return action.refusal?.(doc) ?? (await wb.command(standsFor).run(wb)) ?? undefined;
}

export function menuGroupsOf(wb: Workbench, doc: TagwrightDocument, items: readonly Item[]): MenuGroups {
  const entry = (each: Action | ItemGroup): MenuEntry => {
    if ("items" in each) return { label: each.label, groups: () => menuGroupsOf(wb, doc, each.items) };
    const refusal = foreseenRefusal(doc, each);
    return {
      label: each.label,
      description: each.unsupported,
      shortcut: each.shortcuts?.[0],
      isDisabled: refusal !== undefined,
      isChecked: each.isActive?.(doc),
      run: () => runAction(wb, doc, each),
    };
  };
  return sectionsOf(doc, items).map((section) => section.map(entry));
}
