/** Small versioned records in the browser's local storage. */

export type StoredRecord = Readonly<Record<string, unknown>>;

export class Stored {
  constructor(
    private readonly key: string,
    private readonly version: number,
  ) {}

  /** Empty if the record is missing, damaged or of another version. Its values are not to be trusted. */
  read(): StoredRecord {
    const record = this.parse();
    return record.version === this.version ? record : {};
  }

  /** Keeps what other pages have stored meanwhile, and leaves the record of a later release alone. */
  update(changes: StoredRecord): void {
    if (Number(this.parse().version) > this.version) return;
    try {
      localStorage.setItem(this.key, JSON.stringify({ ...this.read(), ...changes, version: this.version }));
    } catch {
      // Storage is full or forbidden. The values still hold until the page closes.
    }
  }

  private parse(): StoredRecord {
    try {
      return Object(JSON.parse(localStorage.getItem(this.key) ?? "{}"));
    } catch {
      return {};
    }
  }
}

export const stringsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
