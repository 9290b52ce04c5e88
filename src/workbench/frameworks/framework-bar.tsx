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
import type { Action, TagwrightDocument } from "../../edit/index.ts";
import { type Framework, isBuiltIn, presentationOf } from "../../framework/index.ts";
import { commandEntry, type MenuGroups } from "../context-menu/index.ts";
import { Hint } from "../controls/icon-button.tsx";
import { imageUrl } from "../files/project.ts";
import { focusEditor } from "../files/tabs.ts";
import { useRevision } from "../hooks.ts";
import { MenuButton } from "../insert/index.ts";
import { type DocumentProps, forDocument } from "../panels/for-document.tsx";
import { notify } from "../store.ts";
import { foreseenRefusal } from "../trials.ts";
import { chooseStyle } from "./chosen-styles.ts";
import { menuGroupsOf, runAction, sectionsOf } from "./items.ts";
import { restyle } from "./reload.ts";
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
  const { name, toolbar, menu } = framework.definition;
  const sections = useMemo(() => sectionsOf(doc, toolbar), [doc, toolbar]);
  const actions = useMemo(() => sections.flat().filter((each) => "run" in each), [sections]);
  const states = useActionStates(doc, actions);
  const about = [commandEntry("frameworks.report"), commandEntry("frameworks.reload")];
  return (
    <Toolbar className="wb-framework-bar" aria-label={`${name} toolbar`}>
      <MenuButton label={name} groups={() => [...menuGroupsOf(doc, menu), about]} />
      {sections.map((section, index) => (
        <Fragment key={index}>
          <Separator orientation="vertical" />
          {section.map((each, key) =>
            "items" in each ? (
              <MenuButton key={key} label={each.label} groups={() => menuGroupsOf(doc, each.items)} />
            ) : (
              <ActionButton key={key} doc={doc} action={each} {...states.get(each)} />
            ),
          )}
        </Fragment>
      ))}
      <span className="wb-spacer" />
      {presentationOf(doc).styles.length > 1 || presentationOf(doc).styles[0]?.isLayer ? (
        <MenuButton label="Styles" icon={Palette} groups={() => styleEntries(doc)} />
      ) : undefined}
    </Toolbar>
  );
}

function styleEntries(doc: TagwrightDocument): MenuGroups {
  const { styles, framework } = presentationOf(doc);
  return [false, true].map((isLayer) =>
    styles
      .filter((style) => style.isLayer === isLayer)
      .map((style) => ({
        label: style.title,
        isChecked: style.isOn,
        run() {
          chooseStyle(style, styles);
          return restyle((each) => presentationOf(each).framework?.url === framework!.url);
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
const SLICE_MS = 6;

function useActionStates(
  doc: TagwrightDocument,
  actions: readonly Action[],
): ReadonlyMap<Action, ActionState> {
  const revision = useRevision();
  const [states, setStates] = useState<ReadonlyMap<Action, ActionState>>(new Map());
  useEffect(() => {
    const found = new Map<Action, ActionState>();
    const waiting = [...actions];
    const work = (): void => {
      const end = performance.now() + SLICE_MS;
      for (let action; performance.now() < end && (action = waiting.pop());)
        found.set(action, { refusal: foreseenRefusal(doc, action), isActive: action.isActive?.(doc) });
      if (waiting.length > 0) timer = setTimeout(work);
      else setStates(found);
    };
    let timer = setTimeout(work, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [doc, actions, revision]);
  return states;
}

interface ActionButtonProps extends ActionState {
  readonly doc: TagwrightDocument;
  readonly action: Action;
}

/** It stays pressable while it is greyed out, so that it can say why. */
function ActionButton({ doc, action, refusal, isActive }: ActionButtonProps): ReactNode {
  const { label, description, icon = "", shortcuts } = action;
  const [isBroken, setBroken] = useState(false);
  const Icon = ICONS.get(icon);
  const hasImage = !Icon && !isBroken && URL.canParse(icon);
  const run = async (): Promise<void> => {
    focusEditor();
    notify(await runAction(doc, action));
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
        {hasImage && <img src={imageUrl(icon, doc.url)} alt="" onError={() => setBroken(true)} />}
        {!Icon && !hasImage && <span>{label}</span>}
      </Button>
    </Hint>
  );
}
