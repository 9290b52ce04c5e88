/** What the editor area shows when there is nothing to edit. */
import { FileWarning } from "lucide-react";
import { type ReactNode, useState } from "react";
import { commandById, runCommand } from "../commands.ts";
import { Shortcut } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { imageUrlOfFile } from "../files/project.ts";
import { closeTab, openFile, reloadFile } from "../files/tabs.ts";
import { useRecentFiles } from "../files/workspace.ts";
import logo from "../logo.svg";
import type { Tab, Unopened } from "../tab.ts";
import { FileIcon } from "./file-icon.tsx";

const FIRST_COMMANDS = ["palette", "file.open", "completion", "attributes", "region.next", "shortcuts"];
const RECENT_SHOWN = 5;

export function Welcome(): ReactNode {
  const recent = useRecentFiles().slice(0, RECENT_SHOWN);
  return (
    <main className="wb-placeholder" data-region>
      <img src={logo} alt="" width={52} height={52} />
      <h2>Welcome to Tagwright</h2>
      <p>Choose a document under Files to start writing. Saving changes only what you edit.</p>
      <div className="wb-actions">
        <button className="wb-button wb-primary" onClick={() => runCommand("file.new")}>
          New file
        </button>
        <button className="wb-button" onClick={() => runCommand("file.open")}>
          Open a file
        </button>
      </div>
      {recent.length > 0 && (
        <nav className="wb-recent" aria-label="Recent files">
          {recent.map((path) => (
            <button key={path} title={path} onClick={() => openFile(path)}>
              <FileIcon path={path} />
              <span>{nameOf(path)}</span>
              <small>{folderOf(path)}</small>
            </button>
          ))}
        </nav>
      )}
      <dl className="wb-keys">
        {FIRST_COMMANDS.map(commandById).map(({ id, label, shortcut }) => (
          <div key={id}>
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
  return (
    <div className="wb-placeholder wb-loading" role="status">
      <p>Opening {nameOf(tab.path)}…</p>
      {progress !== undefined && (
        <>
          <progress aria-label="Read so far" value={progress} />
          <button type="button" className="wb-button" onClick={() => closeTab(tab.file)}>
            Cancel
          </button>
        </>
      )}
    </div>
  );
}

export function ImagePreview({ path }: { readonly path: string }): ReactNode {
  const [caption, setCaption] = useState<string>();
  return (
    <figure className="wb-placeholder wb-image">
      <img
        src={imageUrlOfFile(path)}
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
        <button className="wb-button wb-primary" onClick={() => reloadFile(tab, encoding)}>
          {suggestedEncoding ? `Reopen as ${encoding}` : "Try again"}
        </button>
      </div>
    </div>
  );
}
