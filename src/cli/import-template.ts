/** `tagwright import --to template`. */
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, delimiter, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { type Imported, ImportError } from "../convert/index.ts";
import { codeOf, findProgram } from "../node/index.ts";

const CONVERSION_MS = 120_000;
/** On macOS and Windows, LibreOffice does not put itself on PATH. */
const USUAL_FOLDERS = [
  "/Applications/LibreOffice.app/Contents/MacOS",
  ...(process.env.ProgramFiles ? [join(process.env.ProgramFiles, "LibreOffice/program")] : []),
];
const SAVE_AS = "Open it in Word, save it as .docx, and import that.";

/** LibreOffice gets a profile of its own, since it hands the work to any copy that is running with the user's. */
async function docxOf(rtf: Uint8Array): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), "tagwright-"));
  try {
    const { withTagsAsText } = await import("../template/word/rtf.ts");
    await writeFile(
      join(folder, "template.rtf"),
      withTagsAsText(Buffer.from(rtf).toString("latin1")),
      "latin1",
    );
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile")).href}`;
    const env = { ...process.env, PATH: [process.env.PATH, ...USUAL_FOLDERS].join(delimiter) };
    await promisify(execFile)(
      findProgram("soffice", env),
      [profile, "--headless", "--convert-to", "docx", "template.rtf"],
      {
        cwd: folder,
        env,
        timeout: CONVERSION_MS,
      },
    );
    return await readFile(join(folder, "template.docx"));
  } catch (error) {
    const isAbsent = codeOf(error) === "ENOENT" && (error as NodeJS.ErrnoException).syscall !== "open";
    throw new ImportError(
      `${isAbsent ? "Reading RTF needs LibreOffice, and soffice is not on PATH." : "LibreOffice could not read it."} ${SAVE_AS}`,
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** `output` is the URL of a file or a folder. */
export async function importedTemplate(path: string, bytes: Uint8Array, output: string): Promise<Imported> {
  const { importTemplate } = await import("../template/word/import-template.ts");
  const isRtf = new TextDecoder().decode(bytes.subarray(0, 5)) === "{\\rtf";
  const name = output.endsWith("/") ? `${encodeURIComponent(basename(path, extname(path)))}.xhtml` : "";
  return importTemplate(isRtf ? await docxOf(bytes) : bytes, output + name);
}
