/** Dragging within the file tree moves a file, and dragging from the desktop adds one. */
import { type ComponentProps, type DragEvent, useState } from "react";
import { reportOutcome } from "../commands.ts";
import { moveInto } from "../file-actions/manage.ts";
import { isWithin, joinPath } from "../files/file-kind.ts";
import { expandTo } from "../files/folders.ts";
import { createFileWithFreeName } from "../files/operations.ts";

/** The type of the drag data that holds the path of a project's file. */
export const PATH_TYPE = "application/x-tagwright-path";

async function addFiles(folder: string, files: readonly File[]): Promise<void> {
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    expandTo(await createFileWithFreeName(joinPath(folder, file.name), bytes));
  }
}

interface FileDrop {
  /** The folder that a drop would go to. */
  readonly target: string | undefined;
  readonly propsFor: (folder: string) => ComponentProps<"div">;
}

export function useFileDrop(): FileDrop {
  const [target, setTarget] = useState<string>();
  const takes = (event: DragEvent): boolean => {
    if (!event.dataTransfer.types.some((type) => type === PATH_TYPE || type === "Files")) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  };
  const propsFor: FileDrop["propsFor"] = (folder) => ({
    onDragOver: (event) => takes(event) && setTarget(folder),
    onDragLeave: () => setTarget(undefined),
    onDrop(event) {
      if (!takes(event)) return;
      setTarget(undefined);
      const path = event.dataTransfer.getData(PATH_TYPE);
      const files = [...event.dataTransfer.files];
      if (!path) void reportOutcome(() => addFiles(folder, files));
      else if (!isWithin(folder, path)) void reportOutcome(() => moveInto(path, folder));
    },
  });
  return { target, propsFor };
}
