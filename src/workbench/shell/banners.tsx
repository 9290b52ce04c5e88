/** What a tab has to say above its content. */
import { CircleAlert, CircleCheck, Info, X } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { IconButton } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { checkSource, showStyledPage } from "../files/repair.ts";
import { downloadCopy, saveFile } from "../files/save.ts";
import { focusEditor, reloadFile } from "../files/tabs.ts";
import { useRevision } from "../hooks.ts";
import type { OpenSource } from "../source/open-source.ts";
import { updateTab } from "../store.ts";
import type { SaveFailure, Tab } from "../tab.ts";

const ICONS = { error: CircleAlert, notice: Info, success: CircleCheck };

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
  const { content, saveFailure, notices } = tab;
  return (
    <>
      {saveFailure && <SaveFailureBanner tab={tab} {...saveFailure} />}
      {content.kind === "source" && content.isXml && <FaultBanner tab={tab} source={content} />}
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

const PAUSE_MS = 400;
/** A longer text takes too long to read at each pause, and is checked when the writer asks. */
const LIVE_CHECK_LENGTH = 500_000;

function FaultBanner({ tab, source }: { readonly tab: Tab; readonly source: OpenSource }): ReactNode {
  useRevision();
  const { file, fault } = tab;
  const { text } = source;
  useEffect(() => {
    if (text.length > LIVE_CHECK_LENGTH) return undefined;
    const timer = setTimeout(() => checkSource(file), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [file, text]);

  const actions = (
    <>
      {fault && !fault.file && <Action label="Go to the error" run={() => source.goToFault()} />}
      <Action label="Show the styled page" run={() => showStyledPage(file)} />
    </>
  );
  return (
    <Banner tone={fault ? "error" : "success"} label="Well-formedness" actions={actions}>
      {fault ? (
        <>
          <strong>
            {fault.file ? `${fault.file}, line` : "Line"} {fault.line}, column {fault.column}:
          </strong>{" "}
          <Message text={fault.message} />
          <p>The file is shown as source text, which you can edit and save.</p>
        </>
      ) : (
        "The text is well-formed now."
      )}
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
