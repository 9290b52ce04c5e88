/** Parts imported content at its headings, and has the vocabulary make files of it. */
import {
  type Block,
  conditionAttributes,
  idsIn,
  type Image,
  isUnseen,
  type Run,
  sharedConditions,
} from "../../features/paste/index.ts";
import type { ImportedDivision, ImportPlace } from "../../framework/index.ts";
import { parsePairs } from "../../review/index.ts";
import { excerptOf, type Report } from "../errors.ts";
import type { Content } from "./content.ts";
import { freeName } from "./names.ts";
import { ImportWriter, type Target } from "./writer.ts";

type Heading = Extract<Block, { kind: "heading" }>;

interface Division {
  heading: Heading;
  readonly blocks: Block[];
  readonly children: Division[];
}

export interface Placing {
  readonly sourceUrl: string;
  /** Of the main file. */
  readonly url: string;
  /** For a text that has no title. */
  readonly name: string;
  readonly missing: ReadonlySet<Image>;
  exists(url: string): boolean;
}

const wordsOf = (runs: readonly Run[]): string =>
  runs
    .map(({ text, deleted }) => (deleted ? "" : text))
    .join("")
    .replace(/\s+/g, " ")
    .trim();

/** One that is deleted, or only holds a picture, is a block like any other. */
const startsDivision = (block: Block): block is Heading =>
  block.kind === "heading" &&
  block.runs.some((run) => !run.deleted && !isUnseen(run) && run.inset?.kind !== "image");

/** The title is the first heading, if it says so, or if it comes first and none is as high. */
function outlineOf(blocks: readonly Block[], otherTitle: string): Division {
  const [first, ...others] = blocks.filter(startsDivision);
  const isSole = first === blocks[0] && others.every(({ level }) => level > first!.level);
  const title =
    first && (first.level === 0 || isSole) && sharedConditions(first.runs).length === 0 ? first : undefined;
  const heading = title ?? { kind: "heading", level: 0, runs: [{ text: otherTitle, styles: [] }] };
  const open: Division[] = [{ heading, blocks: [], children: [] }];
  for (const block of blocks) {
    if (block === title) continue;
    if (!startsDivision(block)) open.at(-1)!.blocks.push(block);
    else {
      while (open.length > 1 && open.at(-1)!.heading.level >= block.level) open.pop();
      open.push({ heading: block, blocks: [], children: [] });
      open.at(-2)!.children.push(open.at(-1)!);
    }
  }
  return open[0]!;
}

const withAllBelow = (division: Division): Division[] => [
  division,
  ...division.children.flatMap(withAllBelow),
];

const COMMENT_END = /<\?oxy_comment_(start|end)\s[^>]*>/g;

/** A comment that goes on past its division, which may be the end of its file, ends there. */
function withCommentsClosed(
  title: string,
  content: string,
  started: Set<string | undefined>,
): [string, string] {
  const open = new Map<string | undefined, string>();
  const note = (marker: string, side: string): string => {
    const pairs = parsePairs(marker);
    if (side === "end") return open.delete(pairs.get("mid")) ? marker : "";
    started.add(pairs.get("id"));
    open.set(pairs.get("mid"), `<?oxy_comment_end${/ mid="[^"]*"/.exec(marker)![0]}?>`);
    return marker;
  };
  const [head, body] = [title.replace(COMMENT_END, note), content.replace(COMMENT_END, note)];
  const ends = [...open.values()].join("");
  return body ? [head, body + ends] : [head + ends, body];
}

export function filesOfBook(
  content: Content,
  target: Target,
  placing: Placing,
  report: Report,
): { url: string; xml: string }[] {
  const root = outlineOf(content.blocks, content.title ?? placing.name);
  const divisions = withAllBelow(root);
  const [places, targets] = [new Map<Division, ImportPlace>(), new Map<string, ImportPlace>()];
  const taken = new Set(divisions.flatMap(({ blocks }) => idsIn(blocks)).map((id) => id.toLowerCase()));
  for (const division of divisions) {
    const urlOf = (id: string): string => target.files.urlOf(id, placing.url);
    const id = freeName(
      wordsOf(division.heading.runs),
      (name) => taken.has(name) || placing.exists(urlOf(name)),
    );
    const place = { url: urlOf(id), division: id };
    taken.add(id);
    places.set(division, place);
    if (division.heading.id) targets.set(division.heading.id, place);
    for (const each of idsIn(division.blocks)) targets.set(each, { ...place, id: each });
  }

  let isRootLinked = false;
  function placeOf(name: string): ImportPlace | undefined {
    const place =
      targets.get(content.aliases?.get(name) ?? name) ?? (name === "_top" ? places.get(root) : undefined);
    isRootLinked ||= place === places.get(root);
    return place;
  }

  function writerIn(division: Division, losses: Set<string>): ImportWriter {
    const addresses = {
      source: placing.sourceUrl,
      here: places.get(division)!,
      placeOf,
      missing: placing.missing,
    };
    return new ImportWriter(target, addresses, losses);
  }

  const started = new Set<string | undefined>();
  function written(division: Division): ImportedDivision {
    const { heading, blocks, children } = division;
    const [here, losses] = [places.get(division)!, new Set<string>()];
    const writer = writerIn(division, losses);
    const conditions = sharedConditions(heading.runs);
    const within = { conditions: conditions.length };
    const [title, xml] = withCommentsClosed(
      writer.line(heading.runs, { ...within, title: true }),
      writer.blocks(blocks, within),
      started,
    );
    const attributes = Object.fromEntries(conditionAttributes(conditions, target.markup, losses));
    for (const what of losses) report.add(what, `under ${excerptOf(wordsOf(heading.runs))}`);
    return {
      id: here.division,
      url: here.url,
      title,
      content: xml,
      attributes,
      children: children.map(written),
    };
  }

  const book = written(root);
  for (const [id, text] of content.comments ?? [])
    if (!started.has(id)) report.add("comments on text that is not imported", excerptOf(text));
  const words = root.heading.runs.filter(({ inset, conditions }) => !inset && !conditions?.length);
  const title = writerIn(root, new Set()).line(
    words.map(({ text, inserted, deleted }) => ({ text, inserted, deleted, styles: [] })),
  );
  const needsRoot = isRootLinked || book.content !== "" || book.title !== title || book.children.length === 0;
  const language = /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(content.language ?? "")
    ? content.language
    : undefined;
  return target.files.files({ url: placing.url, language, title, root: book, needsRoot });
}
