/**
 * The files and keys that a file's tags seem to refer to. No grammar is at hand, so whatever looks like a reference
 * counts, and only an `xref` or a `link` is taken for a mere link. A file goes by its bare name, which `xml:base`
 * cannot change. Each of these guesses can only name too much.
 */
import { addTo, fileNameOf, isRemote, splitFragment } from "../base/index.ts";
import { attributeValue, type StartTag, tokensOf } from "../xml/index.ts";

/** Each is a name as `nameOfPath` gives it, or a key with a slash before it. */
export interface Outgoing {
  readonly links: readonly string[];
  /** What may bring in content, or a member of a publication. */
  readonly pulls: readonly string[];
  /** The names that it gives to something else, such as its keys, each with what that leads to. */
  readonly aliases: readonly (readonly [name: string, targets: readonly string[]])[];
  /** Whether it lists files or defines keys, as a map does. */
  readonly mayBeRoot: boolean;
}

const REFERENCE = /(ref|^conrefend|^data|^uri)$/;
const LINK = /^(xref|link)$/;
const PICTURE = /^(image|img)$/;

/** Some file systems ignore case, and the way in which an accent is composed. */
export const nameOfPath = (path: string): string =>
  fileNameOf(path.trim().replaceAll("\\", "/")).toLowerCase().normalize();

/** Without the names of its scopes. */
const keyNamed = (key: string): string => `/${key.trim().replace(/.*\./, "")}`;

export class OutgoingReferences {
  private readonly links = new Set<string>();
  private readonly pulls = new Set<string>();
  private readonly aliases = new Map<string, string[]>();
  private mayBeRoot = false;

  /** `path` is the file's own, as a URL spells it. */
  constructor(private readonly path: string) {}

  /** Gives the names that this one tag refers to. */
  add(tag: StartTag): string[] {
    if (tag.attributes.length === 0) return [];
    const targets = this.addTargets(tag);
    const value = (name: string): string => attributeValue(tag, name) ?? "";
    const keys = tokensOf(value("keys")).map(keyNamed);
    // A catalog's entry gives a file another name, as a map's `copy-to` does.
    const paths = value("uri") ? ["name", "systemId", "uriSuffix"].map(value) : [value("copy-to")];
    for (const name of [...keys, ...paths.filter(Boolean).map(nameOfPath)])
      this.aliases.set(name, [...(this.aliases.get(name) ?? []), ...targets]);
    // What is pushed into a file can be reused from there.
    if (value("conaction")) for (const name of targets) addTo(this.aliases, name, nameOfPath(this.path));
    this.mayBeRoot ||= keys.length > 0;
    return targets;
  }

  get found(): Outgoing {
    const { links, pulls, aliases, mayBeRoot } = this;
    return { links: [...links], pulls: [...pulls], aliases: [...aliases], mayBeRoot };
  }

  private addTargets(tag: StartTag): string[] {
    const targets: string[] = [];
    for (const { localName, value } of tag.attributes) {
      if (!REFERENCE.test(localName)) continue;
      const isKey = localName.endsWith("keyref");
      if (!isKey && isRemote(value) && (LINK.test(tag.localName) || /^\s*https?:/.test(value))) continue;
      if (localName === "href" && attributeValue(tag, "scope") === "external") continue;
      const name = isKey ? keyNamed(value.split("/")[0]!) : nameOfPath(splitFragment(value)[0] || this.path);
      const isLink = LINK.test(tag.localName) && /^(href|keyref)$/.test(localName);
      (isLink ? this.links : this.pulls).add(name);
      this.mayBeRoot ||= !isLink && /^(href|mapref)$/.test(localName) && !PICTURE.test(tag.localName);
      targets.push(name);
    }
    return targets;
  }
}
