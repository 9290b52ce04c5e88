/** What a picker can show of a file before it has been read: its title, and the elements that have a title or an id. */
import { attributeValue, type StartTag } from "../xml/index.ts";

export interface IndexedTitle {
  readonly text: string;
  /** False if it has markup, where a key may add words and a footnote must be left out. */
  readonly isSure: boolean;
}

export interface IndexedTarget {
  /** The offset of its start tag. */
  readonly at: number;
  readonly name: string;
  readonly id?: string;
  readonly isRoot?: boolean;
  /** Whether a later sibling has an id, so that a range can start here. */
  readonly isFollowed?: boolean;
  readonly hasTitle?: boolean;
  /** Its title, or else its first words. */
  readonly label: string;
  /** Set if a key may add words to its title. */
  readonly isUnsure?: boolean;
}

type Draft = { -readonly [Key in keyof IndexedTarget]: IndexedTarget[Key] };

interface OpenElement extends Draft {
  /** Set on a title: the element that it is the title of. */
  readonly owner?: OpenElement;
  hasMarkup?: boolean;
  lastWithId?: Draft;
}

const LONGEST = 120;

/** Hears a file's elements and text. */
export class Targets {
  title: IndexedTitle | undefined;
  private readonly targets: IndexedTarget[] = [];
  private readonly open: OpenElement[] = [];

  /** In document order. */
  get found(): IndexedTarget[] {
    return this.targets.sort((a, b) => a.at - b.at);
  }

  start(tag: StartTag, at: number): void {
    const parent = this.open.at(-1);
    const holder = parent?.name.endsWith("info") ? this.open.at(-2) : parent;
    const owner = tag.localName === "title" && !holder?.hasTitle ? holder : undefined;
    const id = (attributeValue(tag, "xml:id") ?? attributeValue(tag, "id"))?.trim();
    if (parent) parent.hasMarkup = true;
    this.open.push({ at, name: tag.localName, id, label: "", owner });
  }

  text(text: string): void {
    for (const each of this.open) {
      if ((each.id || each.owner) && !each.hasTitle && each.label.length <= LONGEST)
        each.label = (each.label + text).replace(/\s+/g, " ");
    }
  }

  /** An entity's content. */
  addUnknown(): void {
    this.open.at(-1)!.hasMarkup = true;
  }

  end(): void {
    const { at, name, id, hasTitle, isUnsure, owner, hasMarkup, ...rest } = this.open.pop()!;
    const label = rest.label.trim().slice(0, LONGEST);
    if (owner && label) {
      Object.assign(owner, { label, hasTitle: true, isUnsure: hasMarkup });
      if (owner === this.open[0]) this.title = { text: label, isSure: !hasMarkup };
    }
    if (!id && !hasTitle) return;
    const parent = this.open.at(-1);
    const target = { at, name, id, label, hasTitle, isUnsure, isRoot: !parent || undefined };
    this.targets.push(target);
    if (!id || !parent) return;
    if (parent.lastWithId) parent.lastWithId.isFollowed = true;
    parent.lastWithId = target;
  }
}

const FRONT_MATTER = /^---\r?\n[^]*?\n---\r?\n/;
const HEADING = /^(?:#+[ \t](.*)|(.+)\r?\n=+[ \t]*$)/m;

/** The heading that a text in Markdown starts with, without its attributes and marks of emphasis. */
export function headingOf(markdown: string): IndexedTitle | undefined {
  const found = HEADING.exec(
    markdown
      .replace(FRONT_MATTER, "")
      .trimStart()
      .slice(0, 4 * LONGEST),
  );
  const text = found?.index === 0 && (found[1] ?? found[2]!).replace(/\{[^{}]*\}|[*`]|\s#+\s*$/g, "").trim();
  return text ? { text: text.slice(0, LONGEST), isSure: false } : undefined;
}
