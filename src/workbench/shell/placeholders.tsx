/** What the editor area shows when there is nothing to edit. */
import { FileWarning } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useStore } from "zustand";
import {
  closeTab,
  commandEntries,
  folderOf,
  nameOf,
  openFile,
  recentFileStore,
  reloadFile,
  type Tab,
  type Unopened,
  useWorkbench,
} from "../services/index.ts";
import { Message, PushButton, Shortcut } from "../ui/index.ts";
import { FileIcon } from "./parts.tsx";
import logo from "./logo.svg";

const FIRST_COMMANDS = ["palette", "file.open", "completion", "attributes", "region.next", "shortcuts"];
const RECENT_SHOWN = 5;

export function Welcome(): ReactNode {
  const wb = useWorkbench();
  const recent = useStore(recentFileStore(wb)).slice(0, RECENT_SHOWN);
  return (
    <main className="wb-placeholder" data-region>
      <img src={logo} alt="" width={52} height={52} />
      <h2>Welcome to Tagwright</h2>
      <p>Choose a document under Files to start writing. Saving changes only what you edit.</p>
      {wb.commands.has("file.new") && (
        <div className="wb-actions">
          <PushButton label="New file" tone="primary" onClick={() => wb.run("file.new")} />
          <PushButton label="Open a file" onClick={() => wb.run("file.open")} />
        </div>
      )}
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

export function Loading({ tab, progress }: { readonly tab: Tab; readonly progress?: number }): ReactNode {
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

export function ImagePreview({ path }: { readonly path: string }): ReactNode {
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

const COMMON_ENCODINGS = [
  ...["UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252", "windows-1250", "windows-1251"],
  ...[
    "ISO-8859-1",
    "ISO-8859-2",
    "ISO-8859-15",
    "KOI8-R",
    "Shift_JIS",
    "EUC-JP",
    "EUC-KR",
    "GB18030",
    "Big5",
  ],
];

export function UnopenedFile({
  tab,
  message,
  suggestedEncoding,
}: Unopened & { readonly tab: Tab }): ReactNode {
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
