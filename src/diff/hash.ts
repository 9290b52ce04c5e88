export const FIRST = { high: 0x811c9dc5 | 0, low: 0x2545f491 } as const;
export const nextHigh = (high: number, code: number): number => Math.imul(high ^ code, 0x01000193);
export const nextLow = (low: number, code: number): number =>
  (Math.imul((low << 13) | (low >>> 19), 0x9e3779b1) + code) | 0;

/** A running hash of 53 bits, in two lanes. That is wide enough to stand for a word or an element. */
export class Hash {
  high = 0;
  low = 0;

  reset(seed: number): this {
    this.high = FIRST.high ^ seed;
    this.low = FIRST.low + seed;
    return this;
  }

  add(code: number): void {
    this.high = nextHigh(this.high, code);
    this.low = nextLow(this.low, code);
  }

  addText(text: string): this {
    for (let at = 0; at < text.length; at++) this.add(text.charCodeAt(at));
    return this;
  }

  addKey(key: number): void {
    this.add(key | 0);
    this.add((key / 2 ** 32) | 0);
  }

  get key(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

export const keyOfText = (text: string): number => new Hash().reset(0).addText(text).key;
