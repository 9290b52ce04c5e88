/**
 * Offers the quick fixes of a problem, and works out what each would make of the files. A fix is made on the file's
 * text, wherever the problem was found, so the page and the command line give the same bytes.
 */
import { fileNameOf } from "../../base/index.ts";
import type { Question } from "../../edit/index.ts";
import type { Grammar } from "../../grammar/index.ts";
import { withFiles, XPathError, type XPathNode } from "../../query/index.ts";
import {
  PatchError,
  type SourceText,
  TreeChanges,
  treeOf,
  edited,
  type Transformed,
} from "../../patch/index.ts";
import { findingOf, loadFixes, RuleError } from "../../rules/index.ts";
import type { Diagnosis } from "../../xml/index.ts";

export interface FixHost {
  /** A file as it now is, which may be as an editor has it. */
  readSource(url: string): Promise<SourceText>;
  /** The URLs of the project's files. */
  files(): Promise<readonly string[]>;
}

export interface QuickFix {
  readonly title: string;
  readonly description?: string;
  readonly questions: readonly Question[];
  /** It is the problem's default or only fix, needs no answer, and may be applied with nobody looking. */
  readonly isAutomatic: boolean;
  /** One result for each file that it changes. Nothing is written. Rejects with a `QuickFixError`. */
  preview(answers?: readonly string[]): Promise<Transformed[]>;
}

/** The message is for the user. */
export class QuickFixError extends Error {
  override readonly name = "QuickFixError";
}

/**
 * `problem` was found in `source`, at the offset `at`. If it is a rule's, it must come from a check of that very text.
 * Rejects with a `QuickFixError`.
 */
export async function quickFixes(
  problem: Diagnosis,
  at: number,
  source: SourceText & { readonly grammar?: Grammar },
  host: FixHost,
): Promise<QuickFix[]> {
  const { FixError, ownFixes, schematronFixes } = await loadFixes();
  const worded = (error: unknown): never => {
    if (error instanceof RuleError) throw new QuickFixError(error.placedMessage);
    const isKnown = [FixError, PatchError, XPathError].some((type) => error instanceof type);
    throw isKnown ? new QuickFixError((error as Error).message) : error;
  };
  const finding = findingOf(problem);
  if (!finding && problem.source === "schematron") return [];
  const document = finding?.node.root ?? treeOf(source);
  const fixes = await (
    finding
      ? withFiles(() => schematronFixes(finding))
      : ownFixes(problem, elementAt(document, at), { grammar: source.grammar, files: host.files })
  ).catch(worded);

  async function resultOf(changes: TreeChanges): Promise<Transformed> {
    const { url } = changes.document.tree;
    const file = changes.document === document ? source : await host.readSource(url);
    // A tree that says something else than its file would have all of that difference written back.
    if (edited(file, () => new TreeChanges(changes.document)).result?.text !== file.text)
      throw new QuickFixError(
        `${fileNameOf(url)} has changed since the rules read it. Save it, and try again.`,
      );
    const result = edited(file, () => changes);
    if (!result.result) throw new QuickFixError(result.messages.at(-1)!.message);
    return result;
  }

  return fixes.map(({ make, ...fix }) => ({
    ...fix,
    async preview(answers = fix.questions.map(({ defaultValue }) => defaultValue ?? "")) {
      const all = await withFiles(() => {
        const byDocument = new Map<XPathNode, TreeChanges>();
        make(
          ({ root }) => byDocument.get(root) ?? byDocument.set(root, new TreeChanges(root)).get(root)!,
          answers,
        );
        return [...byDocument.values()];
      }).catch(worded);
      if (new Set(all.map(({ document }) => document.tree.url)).size < all.length)
        throw new QuickFixError("The fix changes a file both as itself and through `doc()`.");
      return (await Promise.all(all.map(resultOf))).filter(
        ({ source, result, messages }) => source !== result!.text || messages.length > 0,
      );
    },
  }));
}

/** The innermost element that starts at an offset, or that has text there. Before the root, the root. */
export function elementAt(parent: XPathNode, at: number): XPathNode {
  const child = parent.children.findLast((each) => each.at <= at && (each.tag || parent.tag));
  if (!child) return parent.tag ? parent : parent.children.find(({ tag }) => tag)!;
  return !child.tag ? parent : child.at === at ? child : elementAt(child, at);
}
