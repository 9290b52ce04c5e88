import { ChevronRight } from "lucide-react";
import { Fragment, type ReactNode, useRef, useState } from "react";
import { Menu, MenuItem, Popover, Separator, SubmenuTrigger, Text } from "react-aria-components";
import { flushSync } from "react-dom";
import type { Outcome } from "../../../editing/index.ts";
import type { AuthorNode } from "../../../model/index.ts";
import { Shortcut } from "../../controls/icon-button.tsx";
import { notify } from "../../store.ts";
import type { DocumentProps } from "../for-document.tsx";
import { byName } from "../ranking.ts";
import { offsetBeside, type Side } from "./drop.ts";
import { type Operation, OPERATIONS } from "./operations.ts";

const INSERTIONS: readonly { label: string; side: Side }[] = [
  { label: "Append child", side: "inside" },
  { label: "Insert before", side: "before" },
  { label: "Insert after", side: "after" },
];

export interface MenuRequest {
  readonly nodes: readonly AuthorNode[];
  /** In the window. */
  readonly x: number;
  readonly y: number;
}

interface OutlineMenuProps extends DocumentProps, MenuRequest {
  readonly onOperation: (operation: Operation) => void;
  readonly onClose: () => void;
}

export function OutlineMenu({ doc, view, nodes, x, y, onOperation, onClose }: OutlineMenuProps): ReactNode {
  const anchor = useRef(document.body);
  // The menu holds the focus for as long as it is open, and an action may want to send it elsewhere.
  const close = (): void => flushSync(onClose);
  const { cursor } = nodes[0]!;
  const canInsert = (side: Side): boolean =>
    nodes.length === 1 &&
    (side === "inside" ? cursor.kind === "element" : cursor.parent!.kind !== "document");
  const insert = (name: string, offset: number): Outcome => {
    close();
    view.focus();
    return doc.structure.insert(name, offset);
  };

  return (
    <Popover
      className="wb-popover"
      isOpen
      onOpenChange={onClose}
      triggerRef={anchor}
      getTargetRect={() => new DOMRect(x, y)}
      placement="bottom start"
      offset={2}
    >
      <Menu
        className="wb-menu outline-menu"
        aria-label="Outline actions"
        autoFocus="first"
        shouldCloseOnSelect={false}
      >
        {INSERTIONS.map(({ label, side }) => (
          <SubmenuTrigger key={side}>
            <MenuItem className="wb-menu-item" textValue={label} isDisabled={!canInsert(side)}>
              {label}
              <ChevronRight size={14} aria-hidden />
            </MenuItem>
            <Popover className="wb-popover" offset={4} crossOffset={-6} maxHeight={420}>
              <ElementMenu doc={doc} offset={offsetBeside(cursor, side)} onInsert={insert} />
            </Popover>
          </SubmenuTrigger>
        ))}
        {OPERATIONS.map((group, index) => (
          <Fragment key={index}>
            <Separator />
            {group.map((operation) => (
              <MenuItem
                key={operation.label}
                className="wb-menu-item"
                textValue={operation.label}
                isDisabled={operation.appliesTo?.(nodes) === false}
                onAction={() => {
                  close();
                  onOperation(operation);
                }}
              >
                <Text slot="label">{operation.label}</Text>
                <Shortcut shortcut={operation.shortcut?.replace("Arrow", "")} />
              </MenuItem>
            ))}
          </Fragment>
        ))}
      </Menu>
    </Popover>
  );
}

interface ElementMenuProps extends Pick<DocumentProps, "doc"> {
  readonly offset: number;
  readonly onInsert: (name: string, offset: number) => Outcome;
}

function ElementMenu({ doc, offset, onInsert }: ElementMenuProps): ReactNode {
  const [choices] = useState(() => doc.structure.insertable(offset).sort(byName));
  return (
    <Menu className="wb-menu outline-menu outline-submenu">
      {choices.map(({ name, description }) => (
        <MenuItem
          key={name}
          className="wb-menu-item"
          textValue={name}
          onAction={() => notify(onInsert(name, offset))}
        >
          <Text slot="label" className="option-name">
            {name}
          </Text>
          <Text slot="description" className="option-description">
            {description}
          </Text>
        </MenuItem>
      ))}
      {choices.length === 0 && (
        <MenuItem className="wb-menu-item" isDisabled>
          No element can go here
        </MenuItem>
      )}
    </Menu>
  );
}
