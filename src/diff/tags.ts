/** What a start tag says, whatever the order, quoting and spacing of its attributes. */
import { nameEnd, writtenAttributes } from "../model/index.ts";
import { expandCharacters } from "../xml/index.ts";

export interface TagAttribute {
  /** With characters for their references. An entity stays as its reference. */
  readonly value: string;
  /** As `value`, but an entity differs from text that only reads like its reference. */
  readonly meaning: string;
  /** With the whitespace before its name. */
  readonly written: string;
}

export function attributesOf(tag: string): Map<string, TagAttribute> {
  return new Map(
    writtenAttributes(tag).map(({ name, start, valueStart, end }) => {
      const unwrapped = tag.slice(valueStart, end - 1).replace(/[ \t]*[\r\n][ \t\r\n]*|\t/g, " ");
      const meaning = expandCharacters(unwrapped.replace(/&(?!#|(?:lt|gt|amp|quot|apos);)/g, "\x01"));
      return [name, { value: expandCharacters(unwrapped), meaning, written: tag.slice(start, end) }];
    }),
  );
}

/** The same string for two tags that mean the same. */
export function meaningOfTag(tag: string): string {
  const attributes = Array.from(attributesOf(tag), ([name, { meaning }]) => `\0${name}\0${meaning}`);
  return tag.slice(0, nameEnd(tag)) + attributes.sort().join("");
}

/** The names of the attributes that one tag has and the other lacks, or has with another value. */
export function changedAttributes(one: string, other: string): string[] {
  const [ones, others] = [attributesOf(one), attributesOf(other)];
  const names = new Set([...ones.keys(), ...others.keys()]);
  return [...names].filter((name) => ones.get(name)?.meaning !== others.get(name)?.meaning);
}

/** Gives a tag an attribute as `donor` spells it, or takes it away if `donor` has none. Other bytes stay. */
export function withAttributeOf(tag: string, donor: string, name: string): string {
  const written = attributesOf(donor).get(name)?.written ?? "";
  const own = writtenAttributes(tag);
  const existing = own.find((each) => each.name === name);
  if (!existing) {
    const end = own.at(-1)?.end ?? nameEnd(tag);
    return tag.slice(0, end) + written + tag.slice(end);
  }
  const from = written ? tag.indexOf(name, existing.start) : existing.start;
  return tag.slice(0, from) + written.trimStart() + tag.slice(existing.end);
}
