import type { Stamp } from "../edit/index.ts";
import type { Markers } from "../model/index.ts";

/** Ids have one length, so that a search of a marker's bytes for one never finds a part of another. */
const ID_LENGTH = 8;
const ID_COUNT = 36 ** ID_LENGTH;
/** Far enough that neighbouring seeds share no id. */
const ID_STRIDE = 1_000_000_007;

/** A seed for a new operation: a whole number that JSON keeps exactly. */
export const randomSeed = (): number => Math.floor(Math.random() * ID_COUNT);

/**
 * One thing that the writer did, in one edit or several. Its changes are accepted or rejected together.
 * Every id that it writes follows from its seed, so it gives the same bytes on another copy of the document.
 */
export class Operation {
  private count = 0;
  /** The id that its changes share. */
  group: string;
  /** The groups that tie together the pieces of insertions that it cut. */
  links: string[] = [];

  /** `base` is the table that it begins with. `stamp` is undefined with tracking off. */
  constructor(
    public base: Markers,
    public stamp: Stamp | undefined,
    readonly seed = randomSeed(),
  ) {
    this.group = this.newId();
  }

  newId(): string {
    return ((this.seed + this.count++ * ID_STRIDE) % ID_COUNT).toString(36).padStart(ID_LENGTH, "0");
  }

  /** One that gives out the ids that this one would. Once it is `followed`, this one goes on after them. */
  fork(): Operation {
    return Object.assign(new Operation(this.base, this.stamp, this.seed), {
      count: this.count,
      group: this.group,
    });
  }

  follow({ count }: Operation): void {
    this.count = count;
  }

  /** What is recorded from now on is decided apart from what was. */
  restart(base: Markers): void {
    Object.assign(this, { base, group: this.newId(), links: [] });
  }

  /** Gives a function that takes back the ids that are given out from now on. */
  checkpoint(): () => void {
    const { base, count, group, links } = this;
    const { length } = links;
    return () => {
      links.length = length;
      Object.assign(this, { base, count, group, links });
    };
  }
}
