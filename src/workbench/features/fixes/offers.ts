/** The fixes of an open document's problems. They are found in its text, since that is what a fix changes. */
import { LineIndex } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { type FixHost, type QuickFix, QuickFixError, quickFixes } from "../../../features/fixes/index.ts";
import { sourceOf } from "../../../features/transform/index.ts";
import { sourceReader } from "../../../framework/index.ts";
import { locateInSource, toPos } from "../../../model/index.ts";
import { findingOf } from "../../../rules/index.ts";
import type { Problem as TextProblem } from "../../../xml/index.ts";
import type { Problem, Workbench } from "../../services/index.ts";
import { loadResults } from "../transform/index.ts";

export interface Offer {
  readonly problem: Problem;
  readonly fixes: readonly QuickFix[];
  /** Why the rule's fixes cannot be had. */
  readonly fault?: string;
}

/** Those nearest the caret are enough, and each may cost a reading of the file. */
const MOST_PROBLEMS = 5;

export async function offersFor(wb: Workbench, doc: TagwrightDocument, all: readonly Problem[]): Promise<Offer[]> {
  const problems = all.slice(0, MOST_PROBLEMS);
  const { doc: model, context } = doc.editor;
  const source = { ...sourceOf(doc), grammar: context.grammar };
  const { offsets } = locateInSource(model, problems.map(({ from }) => toPos(from)), context.codec);
  const inText = problems.some(findingOf) ? await doc.validate() : [];
  const { currentText } = await loadResults();
  const read = sourceReader(wb.project.load);
  const host: FixHost = { readSource: async (url) => read(url, await currentText(wb, url)), files: () => wb.project.urls(/./) };

  const lines = new LineIndex(source.text);
  /** The same assertion at the nearest place. A text starts earlier in the source, by its indentation. */
  function twinOf(problem: Problem, offset: number): TextProblem | undefined {
    const [{ assertion }, place] = [findingOf(problem)!, lines.locate(offset)];
    const isAlike = (each: TextProblem): boolean => {
      const other = findingOf(each)?.assertion;
      return other?.url === assertion.url && other.line === assertion.line && other.column === assertion.column;
    };
    const twin = inText.filter(isAlike).findLast(({ line, column }) => (line - place.line || column - place.column) <= 0);
    const node = twin && findingOf(twin)!.node;
    return node && (node.at === offset || !node.name) ? twin : undefined;
  }

  const offers: Offer[] = [];
  for (const [index, problem] of problems.entries()) {
    const found = findingOf(problem) ? twinOf(problem, offsets[index]!) : problem;
    try {
      offers.push({ problem, fixes: found ? await quickFixes(found, offsets[index]!, source, host) : [] });
    } catch (error) {
      if (!(error instanceof QuickFixError)) throw error;
      offers.push({ problem, fixes: [], fault: error.message });
    }
  }
  return offers.filter(({ fixes, fault }) => fixes.length > 0 || fault);
}
