/** What an open document's grammar and rules say of it among the other files of its book. */
import {
  idOfTag,
  Includes,
  type Publication,
  repeatedId,
  Replay,
  type Resolution,
  type SourceElement,
  withoutXIncludeNamespace,
} from "../../assembly/index.ts";
import { addTo, canonicalUrl, fileNameOf, firstIndex } from "../../base/index.ts";
import { type Fault, locate, type LocatedProblem, type Sliced, TreeSearch } from "../../edit/index.ts";
import { type Grammar, isAboutRootName, isMissingId, Validator } from "../../grammar/index.ts";
import { type Cursor, isElement, placeAt, tagOf } from "../../model/index.ts";
import { type Checking, DocumentCheck, isOfAssertion, type Rules } from "../../rules/index.ts";
import { isInclude, type XmlSink } from "../../xml/index.ts";
import { replay } from "./replay.ts";

export interface AssemblyFindings {
  readonly problems: readonly LocatedProblem[];
  /** Whether a problem that the document has by itself is void, or is among `problems`. */
  overrules(problem: Fault): boolean;
}

export interface AssemblyRules {
  /** Undefined if no grammar may judge the document. */
  readonly grammar: Grammar | undefined;
  readonly schematron: readonly Rules[];
  readonly standingProblems: readonly Fault[];
  readonly isEntity: boolean;
}

export const NO_FINDINGS: AssemblyFindings = { problems: [], overrules: () => false };

/** For each book, its elements that have an id. */
const idTables = new WeakMap<Publication, Map<string, SourceElement[]>>();

export class AssemblyCheck {
  private readonly ids = new TreeSearch<{ id: string }>(({ node, pos }) => {
    const id = isElement(node) && idOfTag(tagOf(node));
    return id ? [{ id, pos }] : [];
  });

  constructor(private readonly rules: AssemblyRules) {}

  /** `inclusions` are what the document's includes come to, by position. The work is to be run in slices. */
  async prepare(
    root: Cursor,
    publication: Publication,
    inclusions: ReadonlyMap<number, Resolution | undefined>,
  ): Promise<Checking<AssemblyFindings>> {
    const url = canonicalUrl(root.context.url);
    const isPart = publication.vocabulary.sharesIds && publication.root.url !== url && publication.has(url);
    if (isPart && !idTables.has(publication)) {
      const table = new Map<string, SourceElement[]>();
      for (const { name, element } of await publication.ids(publication.root.url))
        addTo(table, name, element);
      idTables.set(publication, table);
    }
    const includes = Includes.of(publication.files);
    for (const resolution of inclusions.values())
      for (const { file } of includedElements(resolution)) await includes.load(file.root);
    return this.run(root, publication, { inclusions, includes, isPart });
  }

  private *run(
    root: Cursor,
    publication: Publication,
    { inclusions, includes, isPart }: Surroundings,
  ): Checking<AssemblyFindings> {
    const { grammar, schematron, standingProblems, isEntity } = this.rules;
    const isAssembled = (grammar !== undefined || schematron.length > 0) && inclusions.size > 0;
    const isOutOfPlace = (problem: Fault): boolean => (isPart || isEntity) && isAboutRootName(problem);
    const ofGrammar = isAssembled
      ? yield* validated(root, this.rules, publication, { inclusions, includes, isPart })
      : [];
    const repeated = isPart ? yield* this.repeatedIds(root, publication) : [];
    const isStanding = ({ message }: Fault): boolean =>
      standingProblems.some((each) => each.message === message);
    return {
      problems: [...ofGrammar.filter((problem) => !isAboutRootName(problem)), ...repeated],
      overrules: (problem) =>
        isOutOfPlace(problem) ||
        (isAssembled && isOfAssertion(problem)) ||
        (isAssembled &&
          /^(grammar|id)$/.test(problem.source) &&
          !isStanding(problem) &&
          !isAboutRootName(problem)),
    };
  }

  /** The document's ids that another file of the book has too. */
  private *repeatedIds(root: Cursor, publication: Publication): Sliced<LocatedProblem[]> {
    const url = canonicalUrl(root.context.url);
    const problems: LocatedProblem[] = [];
    for (const { id, pos } of yield* this.ids.in(root)) {
      const holders = idTables.get(publication)!.get(id) ?? [];
      const others = holders.filter(({ origin }) => origin.url !== url).map(lineageOf);
      // The content of an entity in this document is listed under the entity's file.
      if (others.length === 0 || others.length === holders.length) continue;
      const own = [...placeAt(root, pos).after!.ancestry()].filter(({ kind }) => kind === "element");
      problems.push(locate(root.node, pos, repeatedId(id, own, others, publication.vocabulary.profiling)));
    }
    return problems;
  }
}

interface Surroundings {
  readonly inclusions: ReadonlyMap<number, Resolution | undefined>;
  readonly includes: Includes;
  /** Whether the document is a part of the publication, which another file heads. */
  readonly isPart: boolean;
}

const lineageOf = (element: SourceElement | undefined): SourceElement[] =>
  element ? [element, ...lineageOf(element.parent)] : [];

const includedElements = (resolution: Resolution | undefined): SourceElement[] =>
  (resolution?.content ?? []).flatMap((node) => (typeof node === "string" ? [] : node.source));

/** Validates the document with what its includes bring. A problem in that is told at the include. */
function* validated(
  root: Cursor,
  { grammar, schematron }: AssemblyRules,
  publication: Publication,
  { inclusions, includes }: Surroundings,
): Checking<LocatedProblem[]> {
  const validator = grammar && new Validator(grammar);
  const check = new DocumentCheck(validator ? [validator] : [], schematron, {
    ...root.context,
    files: root.context.files?.afresh(),
  });
  const firstAt = root.node.nodeSize;
  const omits = (element: SourceElement): boolean => publication.judge(element).isExcluded;
  const included = new Replay({
    sink: check.sink,
    includes,
    omits,
    onGap: () => validator?.noteGap(),
    firstAt,
  });
  const starts: { at: number; pos: number }[] = [];

  function* inPlaceOf(pos: number): Sliced<void> {
    const content = inclusions.get(pos)?.content;
    if (!content) return validator?.noteGap();
    starts.push({ at: included.nextAt, pos });
    for (const node of content) {
      if (typeof node !== "string") yield* included.send(node.source);
      else if (node.trim()) check.sink.text(node.trim(), pos);
    }
  }
  const sink: XmlSink = {
    ...check.sink,
    startElement: (tag, scope, at) => check.sink.startElement(withoutXIncludeNamespace(tag), scope, at),
  };
  yield* replay(root.node, 0, root.scope, sink, (tag, pos) => (isInclude(tag) ? inPlaceOf(pos) : undefined));

  return (yield* check.finish()).flatMap(({ at, ...fault }) => {
    if (at < firstAt) return locate(root.node, at, fault);
    // Following the include's references has told of these.
    if (isMissingId(fault) && publication.vocabulary.sharesIds) return [];
    const { pos } = starts[firstIndex(starts, (start) => start.at > at) - 1]!;
    const { url, line } = included.placeOf(at);
    const explained = included.explained(fault, at, publication.vocabulary.profiling);
    const where = line === 0 ? "" : `In ${fileNameOf(url)}, line ${line}: `;
    return locate(root.node, pos, { ...explained, message: where + explained.message });
  });
}
