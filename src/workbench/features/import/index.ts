/** Importing Word, HTML, Markdown, CSV and Excel files: by dropping them on the tree, or from a menu. */
import {
  command,
  commandEntries,
  folderOf,
  managesFiles,
  nameOf,
  offeredIf,
  ROOT,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";

const EXTENSIONS = ".docx .docm .dotx .html .htm .md .markdown .csv .tsv .xlsx .xlsm".split(" ");

const isImportable = (name: string): boolean => EXTENSIONS.some((each) => name.toLowerCase().endsWith(each));

const loadDialog = (): Promise<typeof import("./dialog.tsx")> => import("./dialog.tsx");

function chooseFiles(wb: Workbench): void {
  const input = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: true,
    accept: String(EXTENSIONS),
  });
  input.onchange = () =>
    void wb.attempt(async () => void (await (await loadDialog()).askToImport(wb, ROOT, [...input.files!])));
  input.click();
}

async function importFromProject(wb: Workbench, path: string): Promise<void> {
  const { bytes } = await wb.project.readFile(path);
  await (
    await loadDialog()
  ).askToImport(wb, folderOf(path), [new File([bytes as Uint8Array<ArrayBuffer>], nameOf(path))]);
}

export const feature: WorkbenchFeature = {
  name: "Import",
  commands: offeredIf(managesFiles, command("import", "Import…", chooseFiles)),
  menus: {
    "file.new": (wb) => commandEntries(wb, "import"),
    fileTree: (wb, path) =>
      isImportable(path) ? [{ label: "Import…", run: () => importFromProject(wb, path) }] : [],
  },
  dropped: {
    takes: isImportable,
    receive: async (wb, folder, files) =>
      (await (await loadDialog()).askToImport(wb, folder, files, true)) !== "added",
  },
};
