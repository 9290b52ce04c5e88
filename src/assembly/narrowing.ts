/**
 * Which files must be read to find all the uses of one name, given what the project's index knows.
 *
 * Only a file that spells the name can use it. But what the name means there depends on the publications and key
 * scopes that reach the file. So the references are walked backwards from those files, and a survey that keeps to
 * what is met finds them just as a whole survey would. A link counts only where it leads out of the publication's own
 * members, or nearly every file would be met. Whatever is unknown is taken to spell the name.
 */
import { addTo } from "../base/index.ts";
import { type Answers, nameOfPath, type Outgoing, OutgoingReferences } from "../project-index/index.ts";
import type { Files } from "./files.ts";
import type { Publication } from "./publication.ts";
import { SourceFile } from "./source.ts";
import type { Limits } from "./survey.ts";

/** By URL, for all of a project's files. Null where the index cannot tell. */
export type Leads = ReadonlyMap<string, Answers["references"] | null>;

export class Narrowing {
  /** For each name, the files that refer to it, and the other names that it has. */
  private readonly pullers = new Map<string, string[]>();
  private readonly linkers = new Map<string, string[]>();
  private readonly otherNames = new Map<string, string[]>();
  private readonly known: ReadonlySet<string>;
  /** Names of no file and no key. A catalog, or a file outside the project, may lead anywhere from them. */
  private readonly unknown: string[];

  private constructor(
    private readonly leads: Leads,
    private readonly spelling: readonly string[],
    private readonly outgoing: ReadonlyMap<string, Outgoing>,
  ) {
    const known = (this.known = new Set(Array.from(leads.keys(), nameOfPath)));
    for (const [url, { pulls, links, aliases }] of outgoing) {
      for (const name of pulls) addTo(this.pullers, name, url);
      for (const name of links) addTo(this.linkers, name, url);
      for (const [name, targets] of aliases) {
        known.add(name);
        for (const target of targets) addTo(this.otherNames, target, name);
      }
    }
    this.unknown = [...this.pullers.keys(), ...this.linkers.keys()].filter((name) => !known.has(name));
  }

  /** `urls` are the documents. Those of which the index cannot tell are read now. */
  static async of(leads: Leads, urls: readonly string[], files: Files): Promise<Narrowing> {
    const outgoing = new Map<string, Outgoing>();
    const spelling: string[] = [];
    for (const [url, lead] of leads) {
      if (lead) outgoing.set(url, lead);
      if (lead?.maySpell ?? true) spelling.push(url);
    }
    const unsure = urls.filter((url) => !outgoing.has(url));
    for (const [index, file] of (await Promise.all(unsure.map((url) => files.xml(url)))).entries()) {
      if (!(file instanceof SourceFile)) continue;
      const references = new OutgoingReferences(file.url);
      for (const { tag } of file.attributed) references.add(tag);
      outgoing.set(unsure[index]!, references.found);
    }
    return new Narrowing(leads, spelling, outgoing);
  }

  /** Those of the documents that may be a root that matters, or matter by themselves. */
  among(urls: readonly string[]): string[] {
    const roots = [...this.leadingTo(this.spelling, () => true).urls].filter(
      (url) => this.outgoing.get(url)?.mayBeRoot,
    );
    const wanted = this.leadingTo([...this.spelling, ...roots], () => false).urls;
    return urls.filter((url) => wanted.has(url) || !this.leads.has(url));
  }

  /** What a survey of the publication must keep to. */
  limitsIn(publication: Publication): Limits {
    const members = new Set(publication.members);
    const { urls, names } = this.leadingTo(this.spelling, (url) => !members.has(url));
    return {
      visits: (url) => urls.has(url) || !this.leads.has(url),
      follows: ({ tag, file }) => {
        const targets = new OutgoingReferences(file.url).add(tag);
        return targets.length === 0 || targets.some((name) => names.has(name) || !this.known.has(name));
      },
    };
  }

  /** The files that lead to these, with these themselves, and all the names by which one of them can be reached. */
  private leadingTo(
    urls: readonly string[],
    countsLinksTo: (url: string) => boolean,
  ): Record<"urls" | "names", Set<string>> {
    const found = new Set(urls);
    const [pulled, linked] = [new Set<string>(), new Set<string>()];
    const addUsers = (first: string, seen: Set<string>, users: ReadonlyMap<string, string[]>): void => {
      const waiting = [first];
      for (let name; (name = waiting.pop()) !== undefined;) {
        if (seen.has(name)) continue;
        seen.add(name);
        for (const url of users.get(name) ?? []) found.add(url);
        for (const other of this.otherNames.get(name) ?? []) waiting.push(other);
      }
    };
    for (const name of this.unknown) {
      addUsers(name, pulled, this.pullers);
      addUsers(name, linked, this.linkers);
    }
    // The set grows while it is walked.
    for (const url of found) {
      const name = nameOfPath(url);
      addUsers(name, pulled, this.pullers);
      if (countsLinksTo(url)) addUsers(name, linked, this.linkers);
    }
    return { urls: found, names: pulled };
  }
}
