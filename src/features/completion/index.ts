/**
 * What a writer can choose at the selection: the entries of content completion, their order under a filter,
 * and which actions would be refused. The workbench and the embedded editor both draw their lists from it.
 */
export {
  type Completion,
  type CompletionKind,
  completionsAtCaret,
  type CompletionSource,
  isPossible,
  renamings,
  withTemplates,
} from "./completions.ts";
export { byName, type Named, Rank, ranked, rankOf } from "./ranking.ts";
export { currentElements, currentNodes, foreseenRefusal, maySurround, takesAnyName } from "./selection.ts";
