/** In a bookmap an entry's name says its level, so a move to another level gives it another name. */
import type { Cursor } from "tagwright/framework";

const DIVISIONS = ["part", "chapter", "appendix"];
/** Those whose name says no more than their place does. A key definition or a preface is never converted. */
const CONVERTIBLE = [...DIVISIONS, "topicref", "topichead", "mapref"];

/** The names that an entry may take in a parent, best first. `beside` is the entry that it is put next to. */
export function entryNamesIn(parent: string, name: string, beside = ""): readonly string[] {
  if (!CONVERTIBLE.includes(name)) return [name];
  const isDivision = DIVISIONS.includes(name);
  if (parent === "bookmap") {
    if (!DIVISIONS.includes(beside)) return isDivision ? [name] : ["chapter", name];
    return isDivision ? [name, beside] : [beside];
  }
  if (parent === "appendices") return ["appendix"];
  if (parent === "part" && (isDivision || beside === "chapter")) return ["chapter"];
  return [isDivision ? "topicref" : name];
}

/** What a converted entry must write, or (null) no longer write, to mean what it did. */
export function attributesOnRename(entry: Pick<Cursor, "tag" | "attribute">): Record<string, string | null> {
  return {
    class: null,
    ...(entry.tag.name === "mapref" && { format: entry.attribute("format") ?? "ditamap" }),
  };
}
