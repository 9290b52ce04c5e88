/** The page on a host that only serves it: the writer chooses a folder, or uploads files. */
import { Folder } from "lucide-react";
import type { ReactNode } from "react";
import { registerCommands } from "../commands.ts";
import { type Close, Dialog, showDialog, useAttempt } from "../controls/index.ts";
import { Message } from "../controls/message.tsx";
import { refreshFolders } from "../files/folders.ts";
import { setStorage } from "../files/project.ts";
import { openFile } from "../files/tabs.ts";
import { FolderStorage } from "./folder-storage.ts";
import { type KnownFolder, knownFolders, rememberFolder } from "./known-folders.ts";
import type { ProjectStorage } from "./storage.ts";
import { UploadStorage } from "./upload-storage.ts";

/** The server forbids the network to what a document shows. A static host sends no such header. */
const POLICY = [
  "default-src 'self' blob: data:",
  "style-src 'self' 'unsafe-inline'",
  "script-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const WRITING = { mode: "readwrite" } as const;
const FOLDERS_SHOWN = 5;

/** Resolves once there is a storage, to the file to open first if the writer has chosen one. */
export async function chooseStorage(): Promise<string | undefined> {
  document.head.append(
    Object.assign(document.createElement("meta"), { httpEquiv: "Content-Security-Policy", content: POLICY }),
  );
  const known = (await knownFolders()).slice(0, FOLDERS_SHOWN);
  let choice: Choice | undefined;
  while (!choice) choice = await showDialog<Choice>((close) => <StorageDialog known={known} close={close} />);
  const { storage, file } = choice;
  setStorage(storage);

  // Leaving the page asks about unsaved edits, and starting again asks for a project.
  registerCommands([
    { id: "file.closeProject", label: "Open another project", run: () => location.reload() },
  ]);
  if (storage instanceof UploadStorage)
    registerCommands([{ id: "file.upload", label: "Upload more files…", run: () => uploadMore(storage) }]);
  return file;
}

async function uploadMore(storage: UploadStorage): Promise<void> {
  const [first] = storage.add(await pickFiles(false));
  refreshFolders();
  if (first !== undefined) await openFile(first);
}

function pickFiles(webkitdirectory: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: true,
    webkitdirectory,
  });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

interface Choice {
  readonly storage: ProjectStorage;
  readonly file?: string;
}

async function upload(isFolder: boolean): Promise<Choice | undefined> {
  const files = await pickFiles(isFolder);
  return files[0] && { storage: new UploadStorage(files), file: isFolder ? undefined : files[0].name };
}

async function openFolder(known?: FileSystemDirectoryHandle): Promise<Choice | undefined> {
  const handle =
    known ??
    (await window.showDirectoryPicker!(WRITING).catch((error: Error) => {
      if (error.name !== "AbortError") throw error;
    }));
  if (!handle) return undefined;
  if (((await handle.requestPermission?.(WRITING)) ?? "granted") !== "granted")
    throw new Error(`The browser was not allowed to edit ${handle.name}.`);
  const storage = new FolderStorage(handle, await rememberFolder(handle));
  await storage.listFolder("");
  return { storage };
}

interface StorageDialogProps {
  readonly known: readonly KnownFolder[];
  readonly close: Close<Choice>;
}

function StorageDialog({ known, close }: StorageDialogProps): ReactNode {
  const { error, attempt } = useAttempt();
  const hasFolders = window.showDirectoryPicker !== undefined;
  const choosing = (choose: () => Promise<Choice | undefined>) => (): Promise<void> =>
    attempt(async () => {
      const choice = await choose();
      // A mistake in its settings is named here, where another can still be chosen.
      await choice?.storage.readProject();
      if (choice) close(choice);
    });
  const actions = (
    <>
      <button type="button" className="wb-button" onClick={choosing(() => upload(false))}>
        Upload files
      </button>
      <span className="wb-spacer" />
      <button
        type="button"
        className="wb-button wb-primary"
        autoFocus
        onClick={choosing(hasFolders ? () => openFolder() : () => upload(true))}
      >
        {hasFolders ? "Open a folder" : "Upload a folder"}
      </button>
    </>
  );
  return (
    <Dialog title="Open a project" actions={actions}>
      <p>
        Your files never leave this computer.{" "}
        {hasFolders
          ? "A folder that you open is edited in place. A file that you upload is downloaded when you save it."
          : "This browser cannot edit a folder in place, so a file is downloaded when you save it."}
      </p>
      {known.length > 0 && (
        <nav className="wb-recent" aria-label="Recent folders">
          {known.map(({ id, handle }) => (
            <button key={id} type="button" onClick={choosing(() => openFolder(handle))}>
              <Folder size={15} />
              <span>{handle.name}</span>
            </button>
          ))}
        </nav>
      )}
      {error && (
        <p className="wb-danger" role="alert">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}
