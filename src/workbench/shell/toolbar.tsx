import {
  Bold,
  Command,
  Code,
  Italic,
  PanelLeft,
  PanelRight,
  Redo2,
  Save,
  Search,
  SquarePlus,
  Underline,
  Undo2,
} from "lucide-react";
import type { ReactNode } from "react";
import { Separator, Toolbar } from "react-aria-components";
import { commandById, runCommand } from "../commands.ts";
import { IconButton, type IconButtonProps } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";
import { useActiveDocument, usePreference } from "../hooks.ts";
import { DocumentTools } from "../insert/index.ts";
import logo from "../logo.svg";
import { ReviewTools } from "../review/index.ts";
import { ReferenceTools } from "../linking/index.ts";
import { activeDocument, activeTab, useWorkbench } from "../store.ts";
import { editableOf } from "../tab.ts";
import { Later } from "./later.tsx";
import { FileMenu, SettingsMenu, TagModeMenu } from "./menus.tsx";
import { toggleCollapsed } from "./pane.tsx";

export function MainToolbar(): ReactNode {
  return (
    <header className="wb-header" data-region>
      <h1 className="wb-brand">
        <img src={logo} alt="" width={22} height={22} />
        Tagwright
      </h1>
      <Later>
        <Tools />
      </Later>
    </header>
  );
}

function Tools(): ReactNode {
  const active = useActiveDocument();
  const collapsed = usePreference("collapsed");
  return (
    <Toolbar className="wb-toolbar" aria-label="Toolbar">
      <FileMenu />
      <HistoryButtons />
      <Separator orientation="vertical" />
      <StyleButton id="bold" icon={Bold} />
      <StyleButton id="italic" icon={Italic} />
      <StyleButton id="underline" icon={Underline} />
      <DocumentTools />
      <Separator orientation="vertical" />
      <CommandButton id="completion" icon={SquarePlus} isDisabled={!active} />
      <ReferenceTools />
      <TagModeMenu />
      <SourceButton />
      <Separator orientation="vertical" />
      <ReviewTools />
      <span className="wb-spacer" />
      <CommandButton id="find" icon={Search} />
      <CommandButton id="palette" icon={Command} />
      <IconButton
        icon={PanelLeft}
        label={collapsed.left ? "Show the left sidebar" : "Hide the left sidebar"}
        onPress={() => toggleCollapsed("left")}
      />
      <IconButton
        icon={PanelRight}
        label={collapsed.right ? "Show the right sidebar" : "Hide the right sidebar"}
        onPress={() => toggleCollapsed("right")}
      />
      <SettingsMenu />
    </Toolbar>
  );
}

type CommandButtonProps = Pick<IconButtonProps, "icon" | "isDisabled" | "isPressed"> & {
  readonly id: string;
};

function CommandButton({ id, ...props }: CommandButtonProps): ReactNode {
  const { label, shortcut } = commandById(id);
  const run = (): void => {
    focusEditor();
    void runCommand(id);
  };
  return <IconButton label={label} shortcut={shortcut} onPress={run} {...props} />;
}

function HistoryButtons(): ReactNode {
  const editable = useWorkbench((state) => editableOf(activeTab(state)));
  const canUndo = useWorkbench(() => editable?.canUndo);
  const canRedo = useWorkbench(() => editable?.canRedo);
  return (
    <>
      <CommandButton id="save" icon={Save} isDisabled={!editable} />
      <CommandButton id="undo" icon={Undo2} isDisabled={!canUndo} />
      <CommandButton id="redo" icon={Redo2} isDisabled={!canRedo} />
    </>
  );
}

function SourceButton(): ReactNode {
  const content = useWorkbench((state) => activeTab(state)?.content);
  const isSource = content?.kind === "source" && content.isXml;
  const isDisabled = !isSource && content?.kind !== "document";
  return <CommandButton id="source.toggle" icon={Code} isDisabled={isDisabled} isPressed={isSource} />;
}

function StyleButton({ id, icon }: CommandButtonProps): ReactNode {
  // Undefined where this kind of document has no such style.
  const isActive = useWorkbench((state) => {
    const doc = activeDocument(state)?.doc;
    const action = doc?.actions.get(id);
    return action && (action.isActive?.(doc!) ?? false);
  });
  return (
    <CommandButton id={id} icon={icon} isDisabled={isActive === undefined} isPressed={isActive ?? false} />
  );
}
