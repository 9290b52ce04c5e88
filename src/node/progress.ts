/** One line that counts through files. It is drawn only on a terminal, so that logs and pipes stay clean. */
export class Progress {
  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly total: number,
  ) {}

  show(number: number, name: string): void {
    this.say(`${number}/${this.total} ${name}`);
  }

  say(line: string): void {
    this.draw(line.replace(/\p{Cc}/gu, "?").slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    this.draw("");
  }

  conclude(summary: string): void {
    this.draw(`${summary}\n`);
  }

  private draw(text: string): void {
    if (this.stream.isTTY) this.stream.write(`\r\x1b[K${text}`);
  }
}
