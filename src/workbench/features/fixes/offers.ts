/** The fixes of an open document's problems. They are found in its text, since that is what a fix changes. */
import { LineIndex } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import {
  elementAt,
  type FixHost,
  type QuickFix,
  QuickFixError,
  quickFixes,
} from "../../../features/fixes/index.ts";
import { sourceOf } from "../../../features/transform/index.ts";
import { sourceReader } from "../../../framework/index.ts";
import { locateInSource, placeAt, rootElement, toPos } from "../../../model/index.ts";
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

/** The position of the element that a problem marks, or that holds the text which it marks. */
function elementOf({ editor: { root } }: TagwrightDocument, { from }: Problem): number {
  const { after, parent } = placeAt(root, Math.min(toPos(from), root.contentEnd));
  const marked = after?.kind === "element" ? after : parent;
  return (marked.closest(({ kind }) => kind === "element") ?? rootElement(root)).pos;
}

export async function offersFor(
  wb: Workbench,
  doc: TagwrightDocument,
  all: readonly Problem[],
): Promise<Offer[]> {
  const problems = all.slice(0, MOST_PROBLEMS);
  const { doc: model, context } = doc.editor;
  const source = { ...sourceOf(doc), grammar: context.grammar };
  const { offsets } = locateInSource(
    model,
    problems.map((problem) => elementOf(doc, problem)),
    context.codec,
  );
  const live = doc.validation.problems;
  const inText = problems.some(findingOf) ? await doc.validate() : [];
  const { currentText } = await loadResults();
  const read = sourceReader(wb.project.load);
  const host: FixHost = {
    readSource: async (url) => read(url, await currentText(wb, url)),
    files: () => wb.project.urls(/./),
  };

  const lines = new LineIndex(source.text);
  /** Of the problems that its assertion finds in its element, the one in the same turn. */
  function twinOf(problem: Problem, at: number): TextProblem | undefined {
    const { url, line, column } = findingOf(problem)!.assertion;
    const isAlike = (each: Problem | TextProblem): boolean => {
      const other = findingOf(each)?.assertion;
      return other?.url === url && other.line === line && other.column === column;
    };
    const own = live.filter((each) => isAlike(each) && elementOf(doc, each) === elementOf(doc, problem));
    const twins = inText.filter(
      (each) => isAlike(each) && elementAt(findingOf(each)!.node.root, lines.offsetOf(each)).at === at,
    );
    return twins.length === own.length
      ? twins[own.findIndex(({ from }) => from === problem.from)]
      : undefined;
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
