/**
 * Finds, for the elements of a result, the elements of the source that they came from. A script does not say, so it
 * is told from what they hold. First come those that can be recognised anywhere in the document, which finds moves.
 * The others are then aligned among the children of each pair, by ever looser likeness.
 */
import { align, uniquePairs } from "./align.ts";
import { type FlatDocument, type Item, OPEN, signatureOf, subtree, valuesOf } from "./flat-document.ts";
import type { Note } from "./notes.ts";

/** Each paired item's partner, in both directions. */
export type Partners = ReadonlyMap<Item, Item>;

/** Items that have the same number are alike in that respect, all the way down. Indentation is ignored. */
interface Likeness {
  readonly exact: number;
  /** But for the names of elements. */
  readonly unnamed: number;
  /** But for names and attributes. */
  readonly skeleton: number;
  /** Its first characters, without whitespace. */
  readonly opening: string;
}

const OPENING_LENGTH = 24;

/** For each element of a result, in document order, the number of the source's element that it is, if that is known. */
export type Origins = readonly (number | undefined)[];

export function pairItems(old: FlatDocument, next: FlatDocument, origins: Origins = []): Partners {
  return new Pairing(old, next, origins).partners;
}

const UNSEEN = /<\?oxy_|&(?!#|(?:amp|lt|gt|quot|apos);)/;

/**
 * Of siblings that looked the same to a script, nobody can tell which it removed. That matters if they differ in what it
 * did not see.
 */
export function doubtsAbout({ top, units, source }: FlatDocument, partners: Partners): Note[] {
  const looks = (item: Item): string => signatureOf(item) + units.slice(item.pos, item.end);
  const unseen = ({ at, endAt }: Item): string => {
    const written = source.text.slice(at, endAt);
    return UNSEEN.test(written) ? written : "";
  };
  return subtree(top).flatMap(({ children }) => {
    const [gone, kept] = [false, true].map((isKept) =>
      children.filter((each) => each.tag && partners.has(each) === isKept),
    );
    const twins = new Map(gone!.length > 0 ? kept!.map((each) => [looks(each), each]) : []);
    return gone!.flatMap((each) => {
      const twin = twins.get(looks(each));
      const message = `One of several \`<${each.name}>\` that read the same was removed, and they differ in entities or review markup. Check that the right one is left.`;
      return twin && unseen(twin) !== unseen(each) ? { at: each.at, message } : [];
    });
  });
}

class Pairing {
  readonly partners = new Map<Item, Item>();
  private readonly likenesses = new Map<Item, Likeness>();
  private readonly numbers = new Map<string, number>();
  /** Each tells whether two siblings correspond, from the strictest on. */
  private readonly siblingKeys: readonly ((item: Item) => string | number)[] = [
    (item) => this.likeness(item).exact,
    (item) => this.likeness(item).unnamed,
    (item) => `${item.name} ${this.likeness(item).opening}`,
    signatureOf,
    ({ name }) => name,
  ];

  constructor(old: FlatDocument, next: FlatDocument, origins: Origins) {
    this.measure(old.top, old.units);
    this.measure(next.top, next.units);
    const [olds, news] = [subtree(old.top), subtree(next.top)];
    const [oldElements, newElements] = [olds.filter(({ tag }) => tag), news.filter(({ tag }) => tag)];
    origins.forEach((origin, index) => {
      const [one, other] = [oldElements[origin ?? -1], newElements[index]!];
      if (one && !this.partners.has(one)) this.partners.set(one, other).set(other, one);
    });
    this.pair(old.top, next.top);

    const pairUnique = (keyOf: (item: Item) => string | number | undefined): void => {
      for (const [one, other] of uniquePairs(this.unpaired(olds), this.unpaired(news), keyOf))
        if (one.name === other.name || !(this.isWrappedIn(one, other) || this.isWrappedIn(other, one)))
          this.pair(one, other);
    };
    const ifWorded = <Key>(item: Item, key: Key): Key | undefined =>
      this.likeness(item).opening ? key : undefined;
    pairUnique((item) =>
      valuesOf(item) || this.likeness(item).opening ? this.likeness(item).unnamed : undefined,
    );
    pairUnique((item) => ifWorded(item, this.likeness(item).skeleton));
    pairUnique(({ attributes }) => attributes.find(({ localName }) => localName === "id")?.value);
    pairUnique((item) => ifWorded(item, `${item.name} ${this.likeness(item).opening}`));

    for (const item of olds) {
      const partner = this.partners.get(item);
      if (partner) this.pairSiblings(item.children, partner.children, 0);
    }
  }

  private likeness(item: Item): Likeness {
    return this.likenesses.get(item)!;
  }

  private unpaired(items: readonly Item[]): Item[] {
    return items.filter((item) => !this.partners.has(item));
  }

  /** Whether an element is the whole content of a namesake of `other`, which is then the likelier partner. */
  private isWrappedIn({ parent }: Item, other: Item): boolean {
    return parent?.children.length === 1 && (parent.name === other.name || this.isWrappedIn(parent, other));
  }

  private measure(item: Item, units: string): Likeness {
    const kind = item.tag ? "" : item.name;
    let [exact, unnamed, skeleton, opening] = [
      `e${signatureOf(item)}`,
      `u${kind} ${valuesOf(item)}`,
      `s${kind}`,
      "",
    ];
    let from = item.pos + 1;
    for (const child of [...item.children, undefined]) {
      const text = units.slice(from, child?.pos ?? item.end - 1).trim();
      const inner = child && this.measure(child, units);
      exact += `${OPEN}${text}${OPEN}${inner?.exact}`;
      unnamed += `${OPEN}${text}${OPEN}${inner?.unnamed}`;
      skeleton += `${OPEN}${text}${OPEN}${inner?.skeleton}`;
      if (opening.length < OPENING_LENGTH)
        opening += text.slice(0, 4 * OPENING_LENGTH).replace(/\s/g, "") + (inner?.opening ?? "");
      from = child?.end ?? from;
    }
    const likeness = {
      exact: this.numberFor(exact),
      unnamed: this.numberFor(unnamed),
      skeleton: this.numberFor(skeleton),
      opening: opening.slice(0, OPENING_LENGTH),
    };
    this.likenesses.set(item, likeness);
    return likeness;
  }

  private numberFor(key: string): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key)!;
  }

  /** Two that are alike but for names have children that correspond one for one. */
  private pair(old: Item, next: Item): void {
    if (this.partners.has(old) || this.partners.has(next)) return;
    this.partners.set(old, next).set(next, old);
    if (this.likeness(old).unnamed === this.likeness(next).unnamed)
      old.children.forEach((child, index) => this.pair(child, next.children[index]!));
  }

  /** Pairs what agrees in the key of this level, and tries the next level on each stretch between. */
  private pairSiblings(olds: readonly Item[], news: readonly Item[], level: number): void {
    if (this.unpaired(olds).length === 0 || this.unpaired(news).length === 0) return;
    const keyOf = this.siblingKeys[level];
    if (!keyOf) return this.pairRest(this.unpaired(olds), this.unpaired(news));
    const common = align(
      olds.map((item) => (this.partners.has(item) ? `#${item.pos}` : keyOf(item))),
      news.map((item) => (this.partners.has(item) ? `#${this.partners.get(item)!.pos}` : keyOf(item))),
    );
    let [from, to] = [0, 0];
    for (const [one, other] of common) {
      this.pairSiblings(olds.slice(from, one), news.slice(to, other), level + 1);
      this.pair(olds[one]!, news[other]!);
      [from, to] = [one + 1, other + 1];
    }
    this.pairSiblings(olds.slice(from), news.slice(to), level + 1);
  }

  /** Siblings that share no name were renamed, or else those of one side are wrappers that came or went. */
  private pairRest(olds: readonly Item[], news: readonly Item[]): void {
    const holdsLike = (outer: Item, { name }: Item): boolean =>
      this.unpaired(outer.children).some((child) => child.name === name);
    const isRenamed = (old: Item, next: Item): boolean =>
      !!old.tag && !!next.tag && !holdsLike(old, next) && !holdsLike(next, old);
    if (olds.length === news.length && olds.every((old, index) => isRenamed(old, news[index]!)))
      return olds.forEach((old, index) => this.pair(old, news[index]!));
    const size = (items: readonly Item[]): number =>
      items.reduce((sum, item) => sum + subtree(item).length, 0);
    const opened = (items: readonly Item[]): Item[] => items.flatMap(({ children }) => children);
    if (size(olds) > size(news)) this.pairSiblings(opened(olds), news, 0);
    else this.pairSiblings(olds, opened(news), 0);
  }
}
