/** What a tab has to say above its content. */
import { CircleAlert, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { downloadCopy, saveFile } from "../files/save.ts";
import { focusEditor, reloadFile } from "../files/tabs.ts";
import { updateTab } from "../store.ts";
import type { SaveFailure, Tab } from "../tab.ts";

const ICONS = { error: CircleAlert, notice: Info };

interface BannerProps {
  readonly tone: keyof typeof ICONS;
  readonly label: string;
  readonly actions: ReactNode;
  readonly children: ReactNode;
}

function Banner({ tone, label, actions, children }: BannerProps): ReactNode {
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

function Action({ label, run }: { readonly label: string; readonly run: () => unknown }): ReactNode {
  const onClick = (): void => {
    run();
    focusEditor();
  };
  return (
    <button className="wb-button" onClick={onClick}>
      {label}
    </button>
  );
}

export function Banners({ tab }: { readonly tab: Tab }): ReactNode {
  const { saveFailure, notices } = tab;
  return (
    <>
      {saveFailure && <SaveFailureBanner tab={tab} {...saveFailure} />}
      {notices.length > 0 && <NoticeBanner tab={tab} />}
    </>
  );
}

function SaveFailureBanner({ tab, isConflict, message }: SaveFailure & { readonly tab: Tab }): ReactNode {
  const actions = (
    <>
      {isConflict ? (
        <Action label="Overwrite" run={() => saveFile(tab.file, { overwrite: true })} />
      ) : (
        <Action label="Retry" run={() => saveFile(tab.file)} />
      )}
      <Action label="Download a copy" run={() => downloadCopy(tab)} />
      {isConflict && <Action label="Discard my edits and reload" run={() => reloadFile(tab)} />}
    </>
  );
  return (
    <Banner tone="error" label="Save failed" actions={actions}>
      <strong>Not saved.</strong> <Message text={message} /> Your edits are still here.
    </Banner>
  );
}

const NOTICES_SHOWN = 50;

function NoticeBanner({ tab: { file, notices } }: { readonly tab: Tab }): ReactNode {
  const dismiss = (): void => {
    updateTab(file, { notices: [] });
    focusEditor();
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
