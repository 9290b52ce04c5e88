import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Button, Tooltip, TooltipTrigger } from "react-aria-components";
import { formatShortcut } from "./keys.ts";

interface HintProps {
  readonly label: string;
  readonly shortcut?: string;
}

export function Shortcut({ shortcut }: { readonly shortcut: string | undefined }): ReactNode {
  return shortcut && <kbd className="wb-shortcut">{formatShortcut(shortcut)}</kbd>;
}

export function Hint({ label, shortcut, children }: HintProps & { readonly children: ReactNode }): ReactNode {
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      {children}
      <Tooltip className="wb-tooltip" placement="bottom" offset={6}>
        {label}
        <Shortcut shortcut={shortcut} />
      </Tooltip>
    </TooltipTrigger>
  );
}

export interface IconButtonProps extends HintProps {
  readonly icon: LucideIcon;
  readonly isDisabled?: boolean;
  /** Given only for a toggle. */
  readonly isPressed?: boolean;
  readonly onPress?: () => void;
}

/** A click leaves the focus where it is, so the caret stays in the page. */
export function IconButton({ icon: Icon, label, shortcut, isPressed, ...props }: IconButtonProps): ReactNode {
  return (
    <Hint label={label} shortcut={shortcut}>
      <Button className="wb-tool" aria-label={label} aria-pressed={isPressed} preventFocusOnPress {...props}>
        <Icon size={16} />
      </Button>
    </Hint>
  );
}

interface PushButtonProps extends ComponentProps<"button"> {
  readonly label: string;
  readonly tone?: "primary" | "danger";
}

export function PushButton({ label, tone, ...props }: PushButtonProps): ReactNode {
  return (
    <button type="button" className={tone ? `wb-button wb-${tone}` : "wb-button"} {...props}>
      {label}
    </button>
  );
}
