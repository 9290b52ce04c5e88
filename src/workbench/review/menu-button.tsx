import { type ReactNode, useState } from "react";
import { Button } from "react-aria-components";
import { flushSync } from "react-dom";
import { ActionMenu, type MenuGroups, type MenuRequest } from "../controls/action-menu.tsx";
import { Hint } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";

interface MenuButtonProps {
  readonly label: string;
  readonly className?: string;
  readonly isDisabled?: boolean;
  /** Asked when the menu opens. */
  readonly groups: () => MenuGroups;
  readonly children: ReactNode;
}

export function MenuButton({
  label,
  className = "",
  isDisabled,
  groups,
  children,
}: MenuButtonProps): ReactNode {
  const [request, setRequest] = useState<MenuRequest>();
  const open = ({ target }: { readonly target: Element }): void => {
    const { left, bottom } = target.getBoundingClientRect();
    setRequest({ groups: groups(), x: left, y: bottom + 4 });
  };
  const close = (): void => {
    flushSync(() => setRequest(undefined));
    focusEditor();
  };
  return (
    <>
      <Hint label={label}>
        <Button
          className={`wb-tool ${className}`}
          aria-label={label}
          aria-haspopup="menu"
          aria-expanded={request !== undefined}
          isDisabled={isDisabled}
          onPress={open}
        >
          {children}
        </Button>
      </Hint>
      {request && <ActionMenu label={label} {...request} onClose={close} />}
    </>
  );
}
