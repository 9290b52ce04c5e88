import { cached } from "../../base/index.ts";
import { quoted, refuse } from "../errors.ts";
import { dateFormat } from "./dates.ts";
import { type Conventions, type Format, numberFormat } from "./numbers.ts";

/** The formats under one set of conventions. Each mask is read once. */
export class Formats {
  private readonly formats = new Map<string, Format>();
  private readonly variants = new Map<string, Formats>();
  private knownCollator: Intl.Collator | undefined;

  constructor(readonly conventions: Conventions) {}

  of(mask: string): Format {
    const { conventions } = this;
    return (
      this.formats.get(mask) ??
      cached(this.formats, mask, () => numberFormat(mask, conventions) ?? dateFormat(mask, conventions))
    );
  }

  with(name: keyof Conventions, value: string): Formats {
    return cached(
      this.variants,
      `${name} ${value}`,
      () =>
        new Formats({
          ...this.conventions,
          ...(name === "locale" ? { locale: localeOf(value), home: undefined } : { [name]: value }),
        }),
    );
  }

  get collator(): Intl.Collator {
    return (this.knownCollator ??= new Intl.Collator(this.conventions.locale, { numeric: true }));
  }
}

/** Also takes `de_DE`. One that is not known is refused, unless there is another to take `instead`. */
export function localeOf(tag: string, instead?: string): string {
  if (tag === "en") return tag;
  try {
    const [known] = Intl.NumberFormat.supportedLocalesOf(tag.replaceAll("_", "-"));
    if (known) return known;
  } catch {
    // It is refused below.
  }
  return instead ?? refuse(`${quoted(tag)} is not a known locale, such as en-US or de-DE`);
}

/** Throws a `Fault` for a mask that is wrong in any locale. */
export function checkMask(mask: string): string {
  new Formats({ locale: "en", currency: "USD" }).of(mask);
  return mask;
}
