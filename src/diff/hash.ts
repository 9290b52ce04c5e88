/** A running hash of 53 bits, in two lanes. That is wide enough to stand for a word or an element. */
export class Hash {
  high = 0;
  low = 0;

  reset(seed: number): this {
    this.high = 0x811c9dc5 ^ seed;
    this.low = 0x2545f491 + seed;
    return this;
  }

  add(code: number): void {
    this.high = Math.imul(this.high ^ code, 0x01000193);
    this.low = Math.imul((this.low << 13) | (this.low >>> 19), 0x9e3779b1) + code;
    this.low |= 0;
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
