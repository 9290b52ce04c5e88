/** What the editor area shows when there is nothing to edit. */
import { FileWarning } from "lucide-react";
import { type ReactNode, useState } from "react";
import { commandById } from "../commands.ts";
import { Shortcut } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { nameOf } from "../files/file-kind.ts";
import { imageUrlOfFile } from "../files/project.ts";
import { reloadFile } from "../files/tabs.ts";
import logo from "../logo.svg";
import type { Tab, Unopened } from "../tab.ts";

const FIRST_COMMANDS = ["save", "completion", "attributes", "tagMode.full", "tagMode.partial", "region.next"];

export function Welcome(): ReactNode {
  return (
    <main className="wb-placeholder">
      <img src={logo} alt="" width={52} height={52} />
      <h2>Welcome to Tagwright</h2>
      <p>Choose a document under Files to start writing. Saving changes only what you edit.</p>
      <dl className="wb-keys">
        {FIRST_COMMANDS.map(commandById).map(({ id, label, shortcut }) => (
          <div key={id}>
            <dt>{label}</dt>
            <dd>
              <Shortcut shortcut={shortcut} />
            </dd>
          </div>
        ))}
      </dl>
    </main>
  );
}

export function Loading({ path }: { readonly path: string }): ReactNode {
  return (
    <div className="wb-placeholder wb-loading" role="status">
      <p>Opening {nameOf(path)}…</p>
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
