/** The elements around the caret, as a row of buttons above the page. */
import { type ReactNode, type SyntheticEvent, useEffect, useRef, useState } from "react";
import { Toolbar } from "react-aria-components";
import { flushSync } from "react-dom";
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { AuthorNode } from "../../../model/index.ts";
import { type OpenDocument, useRevision, useWorkbench, type WorkbenchFeature } from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { ActionMenu, type MenuRequest, shortcutOf } from "../../ui/index.ts";
import { elementMenu } from "../editing/index.ts";
import "./breadcrumb.css";

/** From the root element down to where the caret is. Outside the root, just the document. */
function trailOf(doc: TagwrightDocument): AuthorNode[] {
  const trail: AuthorNode[] = [];
  for (let node: AuthorNode | null = doc.structure.current(); node; node = node.getParent())
    trail.unshift(node);
  return trail.length > 1 ? trail.slice(1) : trail;
}

const MENU_KEYS = ["ArrowDown", "Shift+F10", "ContextMenu"];

export function Breadcrumb({ doc, view }: Pick<OpenDocument, "doc" | "view">): ReactNode {
  const wb = useWorkbench();
  useRevision();
  const trail = trailOf(doc);
  const names = trail.map((node) => node.getDisplayName());
  const path = names.join("/");
  const last = useRef<HTMLButtonElement>(null);
  useEffect(() => void last.current?.scrollIntoView({ inline: "nearest", block: "nearest" }), [path]);

  const select = (node: AuthorNode): void => {
    if (node.locate()) doc.structure.select(node);
    view.focus();
  };
  const [menu, setMenu] = useState<MenuRequest>();
  const openMenu = (node: AuthorNode, event: SyntheticEvent): void => {
    event.preventDefault();
    if (!node.locate()?.parent) return;
    const { left, bottom } = event.currentTarget.getBoundingClientRect();
    view.withoutFocus(() => doc.structure.select(node));
    setMenu({ groups: elementMenu(wb, { doc, view }), x: left, y: bottom + 4 });
  };
  const closeMenu = (): void => {
    flushSync(() => setMenu(undefined));
    view.focus();
  };
  return (
    <nav className="wb-breadcrumb" aria-label="Breadcrumb" data-region>
      <Toolbar aria-label="Elements around the caret">
        {trail.map((node, depth) => {
          const isLast = depth === trail.length - 1;
          return (
            <button
              key={depth}
              ref={isLast ? last : undefined}
              aria-current={isLast ? "location" : undefined}
              title={`Select this ${names[depth]}. Right-click for more.`}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => select(node)}
              onContextMenu={(event) => openMenu(node, event)}
              onKeyDown={(event) =>
                MENU_KEYS.includes(shortcutOf(event.nativeEvent)) && openMenu(node, event)
              }
            >
              {names[depth]}
            </button>
          );
        })}
      </Toolbar>
      {menu && <ActionMenu label="Element actions" {...menu} onClose={closeMenu} />}
    </nav>
  );
}

export const feature: WorkbenchFeature = {
  name: "The breadcrumb",
  slots: { pageBar: forDocument(Breadcrumb) },
};
