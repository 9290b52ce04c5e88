/** What a tab has to say above its content. */
import { CircleAlert, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { type Tab, useWorkbench } from "../services/index.ts";
import { IconButton, Message, PushButton } from "../ui/index.ts";

export function Banners({ tab }: { readonly tab: Tab }): ReactNode {
  const wb = useWorkbench();
  const { notices } = tab;
  return (
    <>
      {wb.features.map(({ name, banners: Own }) => Own && <Own key={name} tab={tab} />)}
      {notices.length > 0 && <NoticeBanner tab={tab} />}
    </>
  );
}

const NOTICES_SHOWN = 50;

function NoticeBanner({ tab: { file, notices } }: { readonly tab: Tab }): ReactNode {
  const wb = useWorkbench();
  const dismiss = (): void => {
    wb.updateTab(file, { notices: [] });
    wb.focusEditor();
  };
  return (
    <Banner tone="notice" label="Notices" actions={<IconButton icon={X} label="Dismiss" onPress={dismiss} />}>
      <ul>
        {notices.slice(0, NOTICES_SHOWN).map((notice) => (
          <li key={notice}>
            <Message text={notice} />
          </li>
        ))}
        {notices.length > NOTICES_SHOWN && <li>And {notices.length - NOTICES_SHOWN} more.</li>}
      </ul>
    </Banner>
  );
}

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

interface BannerButtonProps {
  readonly label: string;
  readonly isPrimary?: boolean;
  readonly run: () => unknown;
}

export function BannerButton({ label, isPrimary, run }: BannerButtonProps): ReactNode {
  const wb = useWorkbench();
  const onClick = (): void => {
    wb.focusEditor();
    void wb.attempt(async () => void (await run()));
  };
  return <PushButton label={label} tone={isPrimary ? "primary" : undefined} onClick={onClick} />;
}
