import { CircleAlert, Info } from "lucide-react";
import type { ReactNode } from "react";
import { reportOutcome } from "../commands.ts";
import { focusEditor } from "../files/tabs.ts";

const ICONS = { error: CircleAlert, notice: Info };

interface BannerProps {
  readonly tone: keyof typeof ICONS;
  readonly label: string;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Banner({ tone, label, actions, children }: BannerProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div
      className="wb-banner"
      data-tone={tone}
      role={tone === "error" ? "alert" : "status"}
      aria-label={label}
      data-region
    >
      <Icon size={16} />
      <div className="wb-banner-body">
        <div className="wb-banner-text">{children}</div>
        <div className="wb-actions">{actions}</div>
      </div>
    </div>
  );
}

interface ActionProps {
  readonly label: string;
  readonly isPrimary?: boolean;
  readonly run: () => unknown;
}

export function Action({ label, isPrimary, run }: ActionProps): ReactNode {
  const onClick = (): void => {
    focusEditor();
    void reportOutcome(async () => void (await run()));
  };
  return (
    <button className={isPrimary ? "wb-button wb-primary" : "wb-button"} onClick={onClick}>
      {label}
    </button>
  );
}
