/**
 * The middle of the window: the front tab's editor, the banners above it, and what stands in when there is
 * nothing to edit.
 */
import { CircleAlert, FileWarning, Info, X } from "lucide-react";
import { type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { useStore } from "zustand";
import {
  activeTab,
  closeTab,
  commandEntries,
  type Editable,
  editableOf,
  folderOf,
  hasFiles,
  nameOf,
  openFile,
  recentFileStore,
  reloadFile,
  type Tab,
  type Unopened,
  useWorkbench,
  useWorkbenchState,
} from "../services/index.ts";
import { ErrorBoundary, IconButton, Message, PushButton, Shortcut } from "../ui/index.ts";
import logo from "./logo.svg";
import { FileIcon } from "./parts.tsx";
import { Slot } from "./slots.tsx";
import { TabStrip } from "./tab-strip.tsx";

export function EditorArea({ hasTabs = true }: { readonly hasTabs?: boolean }): ReactNode {
  const tabs = useWorkbenchState((state) => state.tabs);
  const tab = useWorkbenchState(activeTab);
  const panelId = useId();
  if (!tab) {
    return (
      <div className="wb-editor-area">
        <Slot name="editorBar" />
        <Welcome />
      </div>
    );
  }
  const { path, content } = tab;
  return (
    <main className="wb-editor-area">
      {hasTabs && <TabStrip panelId={panelId} />}
      <Slot name="editorBar" />
      <div id={panelId} className="wb-tab-panel" role={hasTabs ? "tabpanel" : "group"} aria-label={path}>
        <ErrorBoundary key={path} name="The bar above the page">
          <Slot name="pageBar" />
          <Banners tab={tab} />
        </ErrorBoundary>
        <div className="wb-stage-row">
          <div className="wb-stage" data-region="editor">
            {tabs.map((each) => {
              const editable = editableOf(each);
              return editable && <EditableHost key={each.path} editable={editable} isShown={each === tab} />;
            })}
            {content.kind === "loading" && <Loading tab={tab} progress={content.progress} />}
            {content.kind === "image" && <ImagePreview key={`image:${path}`} path={path} />}
            {content.kind === "unopened" && <UnopenedFile key={`unopened:${path}`} tab={tab} {...content} />}
            <Slot name="stage" />
          </div>
          <Slot name="besidePage" />
        </div>
      </div>
    </main>
  );
}

/** Each tab keeps its editor alive, with its scroll position, while another is in front. */
function EditableHost({
  editable,
  isShown,
}: {
  readonly editable: Editable;
  readonly isShown: boolean;
}): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    host.current!.append(editable.dom);
    return () => editable.dom.remove();
  }, [editable]);
  useLayoutEffect(() => {
    if (isShown) editable.shown();
  }, [editable, isShown]);
  return <div ref={host} className="wb-host" hidden={!isShown} />;
}

function Banners({ tab }: { readonly tab: Tab }): ReactNode {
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

const FIRST_COMMANDS = ["palette", "file.open", "find.project", "region.next", "shortcuts"];
const RECENT_SHOWN = 5;

function Welcome(): ReactNode {
  const wb = useWorkbench();
  const recent = useStore(recentFileStore(wb)).slice(0, RECENT_SHOWN);
  const isEmpty = useStore(wb.folders.store, () => !hasFiles(wb));
  return (
    <main className="wb-placeholder" data-region>
      <img src={logo} alt="" width={52} height={52} />
      <h2>Welcome to Tagwright</h2>
      <p>{isEmpty ? "Make a file, or import one from Word." : "Choose a document under Files."}</p>
      <div className="wb-actions">
        {commandEntries(wb, "file.new", "file.open", "import").map(({ label, run }, index) => (
          <PushButton
            key={label}
            label={label.replace(/…$/, "")}
            tone={index === 0 ? "primary" : undefined}
            onClick={() => wb.attempt(run)}
          />
        ))}
      </div>
      {recent.length > 0 && (
        <nav className="wb-recent" aria-label="Recent files">
          {recent.map((path) => (
            <button key={path} title={path} onClick={() => openFile(wb, path)}>
              <FileIcon path={path} />
              <span>{nameOf(path)}</span>
              <small>{folderOf(path)}</small>
            </button>
          ))}
        </nav>
      )}
      <dl className="wb-keys">
        {commandEntries(wb, ...FIRST_COMMANDS).map(({ label, shortcut }) => (
          <div key={label}>
            <dt>{label.replace(/…$/, "")}</dt>
            <dd>
              <Shortcut shortcut={shortcut} />
            </dd>
          </div>
        ))}
      </dl>
    </main>
  );
}

function Loading({ tab, progress }: { readonly tab: Tab; readonly progress?: number }): ReactNode {
  const wb = useWorkbench();
  return (
    <div className="wb-placeholder wb-loading" role="status">
      <p>Opening {nameOf(tab.path)}…</p>
      {progress !== undefined && (
        <>
          <progress aria-label="Read so far" value={progress} />
          <PushButton label="Cancel" onClick={() => closeTab(wb, tab.file)} />
        </>
      )}
    </div>
  );
}

function ImagePreview({ path }: { readonly path: string }): ReactNode {
  const wb = useWorkbench();
  const [caption, setCaption] = useState<string>();
  return (
    <figure className="wb-placeholder wb-image">
      <img
        src={wb.project.imageUrlOfFile(path)}
        alt={nameOf(path)}
        onLoad={({ currentTarget: image }) =>
          setCaption(`${image.naturalWidth} × ${image.naturalHeight} pixels`)
        }
        onError={() =>
          setCaption("This image cannot be shown: it is missing, damaged or past the file size limit.")
        }
      />
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

const COMMON_ENCODINGS = `UTF-8 UTF-16LE UTF-16BE windows-1252 windows-1250 windows-1251 ISO-8859-1 ISO-8859-2
  ISO-8859-15 KOI8-R Shift_JIS EUC-JP EUC-KR GB18030 Big5`.split(/\s+/);

function UnopenedFile({ tab, message, suggestedEncoding }: Unopened & { readonly tab: Tab }): ReactNode {
  const wb = useWorkbench();
  const [chosen, setChosen] = useState<string>();
  const encoding = chosen ?? suggestedEncoding;
  return (
    <div className="wb-placeholder">
      <FileWarning size={40} strokeWidth={1.4} />
      <div role="alert">
        <h2>{nameOf(tab.path)} cannot be opened</h2>
        <p>
          <Message text={message} />
        </p>
      </div>
      <div className="wb-actions">
        {suggestedEncoding && (
          <select
            className="wb-button"
            aria-label="Encoding"
            value={encoding}
            onChange={({ target }) => setChosen(target.value)}
          >
            {[...new Set([suggestedEncoding, ...COMMON_ENCODINGS])].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        )}
        <PushButton
          label={suggestedEncoding ? `Reopen as ${encoding}` : "Try again"}
          tone="primary"
          onClick={() => reloadFile(wb, tab, encoding)}
        />
      </div>
    </div>
  );
}
