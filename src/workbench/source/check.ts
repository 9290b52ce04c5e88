/** Finds the problems of source text, as `tagwright validate` would. */
import { create } from "zustand";
import { inspectDocument } from "../../framework/index.ts";
import type { Problem } from "../../xml/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { fileUrl, loadResource } from "../files/project.ts";
import { messageOf, parse } from "../files/read-content.ts";
import { placeInContext } from "../linking/context.ts";
import { references } from "../linking/project.ts";
import { notify, tabOf, updateTab } from "../store.ts";
import type { Fault } from "../tab.ts";
import type { OpenSource } from "./open-source.ts";

/** A longer text takes too long to read at each pause, and is checked when the writer asks. */
export const LIVE_CHECK_LENGTH = 500_000;

/** The editor and the text that were checked last. */
export const useChecked = create<{ readonly source?: OpenSource; readonly text?: object }>(() => ({}));

export function showFault(file: DiskFile, source: OpenSource, fault: Fault): void {
  source.markFault(fault);
  updateTab(file, { fault });
  useChecked.setState({ source, text: source.text });
}

async function examine(path: string, text: string): Promise<{ problems: readonly Problem[]; fault?: Fault }> {
  const { problems, mayRefer } = await inspectDocument(text, { url: fileUrl(path), load: loadResource });
  const mayBeIllFormed = problems.some((problem) => problem.source === "xml" && problem.severity === "error");
  if (!mayRefer && !mayBeIllFormed) return { problems };
  const { doc, fault } = await parse(path, text, undefined);
  if (!doc) return { problems, fault };
  try {
    doc.references.attach();
    await placeInContext(doc);
    return { problems: await doc.validation.references.joinedWith(async () => problems) };
  } finally {
    doc.close();
    // What was read of it may be edits that are never saved.
    references.changed(doc.url);
  }
}

export async function checkSource(file: DiskFile, source: OpenSource): Promise<void> {
  const { text } = source;
  try {
    const { problems, fault } = await examine(file.path, source.source);
    if (source.text !== text || tabOf(file)?.content !== source) return;
    if (fault && !fault.file) return showFault(file, source, fault);
    source.markProblems(problems);
    updateTab(file, { fault });
    useChecked.setState({ source, text });
  } catch (error) {
    notify(messageOf(error));
  }
}
