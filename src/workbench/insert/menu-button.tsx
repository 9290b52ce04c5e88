import { ChevronDown, type LucideIcon } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Button } from "react-aria-components";
import { flushSync } from "react-dom";
import { ActionMenu, type MenuGroups, type MenuRequest } from "../controls/action-menu.tsx";
import { Hint } from "../controls/icon-button.tsx";
import { focusEditor } from "../files/tabs.ts";

interface MenuButtonProps {
  readonly label: string;
  /** With an icon, the label is only its name. */
  readonly icon?: LucideIcon;
  readonly isDisabled?: boolean;
  /** Asked when the menu opens. */
  groups(): MenuGroups | Promise<MenuGroups>;
}

export function MenuButton({ label, icon: Icon, isDisabled, groups }: MenuButtonProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const [request, setRequest] = useState<MenuRequest>();
  const open = async (): Promise<void> => {
    const { left, bottom } = button.current!.getBoundingClientRect();
    setRequest({ groups: await groups(), x: left - 2, y: bottom + 4 });
  };
  const close = (): void => {
    flushSync(() => setRequest(undefined));
    focusEditor();
  };
  return (
    <>
      <Hint label={label}>
        <Button
          ref={button}
          className="wb-tool wb-tool-menu"
          aria-label={label}
          aria-haspopup="menu"
          aria-expanded={request !== undefined}
          isDisabled={isDisabled}
          onPress={open}
        >
          {Icon ? <Icon size={16} /> : label}
          <ChevronDown size={12} />
        </Button>
      </Hint>
      {request && <ActionMenu label={label} {...request} onClose={close} />}
    </>
  );
}
