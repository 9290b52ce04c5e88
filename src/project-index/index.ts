/**
 * What each of a project's files holds (its title, ids, keys, references and words), so that a search or a rename need
 * not read them all. A host keeps one `ProjectIndex` in a worker, and stores it between runs.
 *
 * It cannot be stale, because each question first compares every file's stamp. It cannot be misled by another file,
 * because a summary comes from its own file's bytes alone: of a file that needs its DTD, or is not XML, it says that
 * it cannot tell. And it only ever rules files out. Whatever is left is read in the usual way.
 */
export { nameOfPath, type Outgoing, OutgoingReferences } from "./outgoing.ts";
export { type IndexedFile, type IndexHost, isSummarised, ProjectIndex } from "./project-index.ts";
export type { Answer, Answered, Answers, Question } from "./questions.ts";
export type { IndexedTarget } from "./targets.ts";
export { answerRequests, IndexClient, type Port } from "./worker.ts";
