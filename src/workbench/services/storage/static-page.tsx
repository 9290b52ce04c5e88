/** The page on a host that only serves it: the writer chooses a folder, or uploads files. */
import { type IDBPDatabase, openDB } from "idb";
import { Folder } from "lucide-react";
import type { ReactNode } from "react";
import { create } from "../../../view/index.ts";
import { Alert, type Close, Dialog, PushButton, showDialog, useAttempt } from "../../ui/index.ts";
import { openFile } from "../tabs/tabs.ts";
import type { Workbench } from "../workbench.ts";
import { FolderStorage, UploadStorage } from "./local-storages.ts";
import type { ProjectStorage } from "./storage.ts";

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

/** Asks until the writer has chosen a storage, and perhaps a file to open first. */
export async function chooseStorage(wb: Workbench): Promise<Choice> {
  document.head.append(create("meta", { httpEquiv: "Content-Security-Policy", content: POLICY }));
  const known = (await knownFolders()).slice(0, FOLDERS_SHOWN);
  let choice: Choice | undefined;
  while (!choice)
    choice = await showDialog<Choice>(wb, (close) => <StorageDialog known={known} close={close} />);
  const { storage } = choice;

  // Leaving the page asks about unsaved edits, and starting again asks for a project.
  wb.addCommands([{ id: "file.closeProject", label: "Open another project", run: () => location.reload() }]);
  if (storage instanceof UploadStorage)
    wb.addCommands([{ id: "file.upload", label: "Upload more files…", run: () => uploadMore(wb, storage) }]);
  return choice;
}

async function uploadMore(wb: Workbench, storage: UploadStorage): Promise<void> {
  const [first] = storage.add(await pickFiles(false));
  wb.folders.refresh();
  if (first !== undefined) await openFile(wb, first);
}

function pickFiles(webkitdirectory: boolean): Promise<File[]> {
  const input = create("input", {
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
      <PushButton label="Upload files" onClick={choosing(() => upload(false))} />
      <span className="wb-spacer" />
      <PushButton
        label={hasFolders ? "Open a folder" : "Upload a folder"}
        tone="primary"
        autoFocus
        onClick={choosing(hasFolders ? () => openFolder() : () => upload(true))}
      />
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
      <Alert text={error} className="wb-danger" />
    </Dialog>
  );
}

declare global {
  interface Window {
    showDirectoryPicker?(options: { mode: "readwrite" }): Promise<FileSystemDirectoryHandle>;
  }
  interface FileSystemHandle {
    requestPermission?(options: { mode: "readwrite" }): Promise<PermissionState>;
  }
}

/** A folder that was opened before. A handle does not tell its path, so each is given an id here. */
export interface KnownFolder {
  readonly id: string;
  readonly handle: FileSystemDirectoryHandle;
  /** When it was last opened, in milliseconds since 1970. */
  readonly time: number;
}

function database(): Promise<IDBPDatabase> {
  return openDB("tagwright-folders", 1, {
    upgrade: (created) => created.createObjectStore("folders", { keyPath: "id" }),
  });
}

/** The last one opened comes first. */
export async function knownFolders(): Promise<KnownFolder[]> {
  const folders: KnownFolder[] = await database()
    .then((opened) => opened.getAll("folders"))
    .catch(() => []);
  return folders.sort((a, b) => b.time - a.time);
}

/** Returns the folder's id, which is the same each time that it is opened. */
export async function rememberFolder(handle: FileSystemDirectoryHandle): Promise<string> {
  let id = `folder:${crypto.randomUUID()}`;
  for (const known of await knownFolders()) if (await known.handle.isSameEntry(handle)) id = known.id;
  // Where the browser stores nothing, the folder can still be edited.
  await database()
    .then((opened) => opened.put("folders", { id, handle, time: Date.now() }))
    .catch(() => undefined);
  return id;
}
