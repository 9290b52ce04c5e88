/**
 * Expands general entities. A few lines of them can multiply into gigabytes, so the size of each is first
 * worked out from the sizes of those that it refers to, and a document is refused before anything is
 * expanded.
 */

import { normalizeLineEnds, type XmlVersion } from "./characters.ts";
import type { Dtd, EntityFile } from "./dtd/declarations.ts";
import { type Fail, LIMITS, type Problem, REFUSALS } from "./errors.ts";
import { entityReferences, referenceAt, referencedCharacter } from "./markup.ts";

/** An entity without content, in a document that is well-formed all the same. */
export interface Unavailable {
  readonly kind: "unavailable";
  readonly message: string;
  /** Absent if the DTD's own problems already report it. */
  readonly severity?: Problem["severity"];
}

export type Replacement =
  | { readonly kind: "internal" | "literal"; readonly text: string }
  | { readonly kind: "external"; readonly file: EntityFile }
  | Unavailable;

/** Where faults go, by offset in the text being read. */
export interface Reporter {
  readonly fail: Fail;
  unavailable(entity: Unavailable, offset: number): void;
}

interface Extent {
  readonly size: number;
  /** Tags and references. */
  readonly markup: number;
  readonly depth: number;
}

const NO_EXTENT: Extent = { size: 0, markup: 0, depth: 0 };

function markupIn(text: string): number {
  let count = 0;
  for (const opening = /<|&(?!#)/g; opening.test(text);) count++;
  return count;
}

/** The general entities of one document, and its allowance for expanding them. */
export class Entities {
  private readonly extents = new Map<string, Extent | "measuring">();
  private expanded = 0;
  /** What the references come to, less what the entities spell out once. */
  private addedMarkup = 0;

  constructor(
    readonly dtd: Dtd,
    readonly version: XmlVersion = "1.0",
    private readonly standalone = false,
  ) {}

  /**
   * Charges for every reference in `text` without expanding any, and refuses cycles and whatever is
   * past a limit. Nothing may be expanded that has not been admitted.
   */
  admit(text: string, start: number, fail: Fail): void {
    if (this.dtd.entities.size === 0) return;
    for (const { name, offset } of entityReferences(text, start)) {
      const { size, markup } = this.measure(name, 1, (cause) => fail(cause, offset));
      this.expanded += size;
      this.addedMarkup += markup;
      if (this.expanded > LIMITS.entityExpansion) fail(REFUSALS.entityExpansion, offset);
      if (this.addedMarkup > LIMITS.entityMarkup) fail(REFUSALS.entityMarkup, offset);
    }
  }

  private measure(name: string, level: number, refuse: (cause: string) => never): Extent {
    const known = this.extents.get(name);
    if (known === "measuring") return refuse(`The entity \`&${name};\` refers to itself.`);
    const file = this.dtd.entityFiles.get(name);
    const text = file && "text" in file ? file.text : this.dtd.entities.get(name)?.value;
    if (text === undefined) return NO_EXTENT;
    if (level + (known?.depth ?? 1) - 1 > LIMITS.entityDepth) refuse(REFUSALS.entityDepth);
    if (known) return known;

    this.extents.set(name, "measuring");
    const extent = { size: text.length, markup: markupIn(text), depth: 1 };
    this.addedMarkup -= extent.markup;
    for (const reference of entityReferences(text)) {
      const inner = this.measure(reference.name, level + 1, refuse);
      extent.size += inner.size;
      extent.markup += inner.markup;
      extent.depth = Math.max(extent.depth, inner.depth + 1);
    }
    this.extents.set(name, extent);
    return extent;
  }

  /** Call when a declaration is added: entities that refer to it have grown. */
  forgetSizes(): void {
    if (this.extents.size > 0) this.extents.clear();
  }

  resolve(name: string, fail: Fail, offset: number): Replacement {
    const entity = this.dtd.entities.get(name);
    if (!entity) return this.undeclared(name, fail, offset);
    if (this.standalone && entity.isExternalMarkup) {
      fail(`\`&${name};\` is declared outside this document, which says \`standalone="yes"\`.`, offset);
    }
    if (entity.value !== undefined) return { kind: "internal", text: entity.value };
    if (entity.notation !== undefined) {
      fail(`\`&${name};\` is not XML but ${entity.notation} data. Only an attribute can name it.`, offset);
    }
    const file = this.dtd.entityFiles.get(name);
    if (!file) {
      const message = `The entity \`&${name};\` (${entity.systemId}) has not been read.`;
      return { kind: "unavailable", message, severity: "warning" };
    }
    return "text" in file ? { kind: "external", file } : { kind: "unavailable", message: file.problem };
  }

  private undeclared(name: string, fail: Fail, offset: number): Replacement {
    const { externalSubset, parameterEntities, fallbackEntities } = this.dtd;
    const text = fallbackEntities?.(name);
    if (typeof text === "string") return { kind: "literal", text };
    const message = `The entity \`&${name};\` is not declared.`;
    if (this.standalone || (externalSubset === "none" && parameterEntities === "none")) {
      fail(`${message} Declare it in the DOCTYPE, or write the character itself.`, offset);
    }
    return externalSubset === "missing" || parameterEntities === "missing"
      ? {
          kind: "unavailable",
          severity: "warning",
          message: `${message} It may be in a part of the DTD that could not be read.`,
        }
      : { kind: "unavailable", severity: "error", message };
  }

  /** Normalises the text between an attribute's quotes, which starts at `offset`, as for CDATA. */
  attributeValue(literal: string, offset: number, reporter: Reporter): string {
    if (!/[&<\t\n\r\x85\u2028]/.test(literal)) return literal;
    return this.expandValue(literal, reporter, (index) => offset + index, true);
  }

  private expandValue(
    text: string,
    reporter: Reporter,
    locate: (index: number) => number,
    isSource: boolean,
  ): string {
    const fail: Fail = (cause, index) => reporter.fail(cause, locate(index));
    const spaced = (part: string): string =>
      (isSource ? normalizeLineEnds(part, this.version) : part).replace(/[\t\n\r]/g, " ");
    let value = "";
    let cursor = 0;
    for (const { index, 0: delimiter } of text.matchAll(/[&<]/g)) {
      if (delimiter === "<") {
        fail(
          "An attribute value cannot contain `<`. Write `&lt;`, or add the closing quote if it is missing.",
          index,
        );
      }
      const raw = referenceAt(text, index, fail);
      value += spaced(text.slice(cursor, index));
      value +=
        referencedCharacter(raw, this.version, fail, index) ??
        this.entityInValue(raw, reporter, locate(index));
      cursor = index + raw.length;
    }
    return value + spaced(text.slice(cursor));
  }

  private entityInValue(raw: string, reporter: Reporter, offset: number): string {
    const name = raw.slice(1, -1);
    if (this.dtd.entities.get(name)?.systemId !== undefined) {
      reporter.fail(`An attribute value cannot refer to the external entity \`${raw}\`.`, offset);
    }
    const replacement = this.resolve(name, reporter.fail, offset);
    if (replacement.kind === "literal") return replacement.text;
    if (replacement.kind === "internal")
      return this.expandValue(replacement.text, reporter, () => offset, false);
    if (replacement.kind === "unavailable") reporter.unavailable(replacement, offset);
    return raw;
  }
}

/** The further normalisation of an attribute whose declared type is not CDATA. */
export const collapseSpaces = (value: string): string =>
  value.includes(" ") ? value.replace(/ +/g, " ").replace(/^ | $/g, "") : value;
