import type { TranslationRules } from "tagwright/framework";
import { is, typesIn } from "./references/classes.ts";

const ATTRIBUTES = ["navtitle", "title", "alt", "spectitle", "specentry", "reftitle", "standby"];

export const translation: TranslationRules = {
  namesOf: (element) => [
    element.tag.localName,
    ...[...typesIn(element.attribute("class") ?? "")].reverse().map((type) => type.split("/")[1]!),
  ],
  // prettier-ignore
  kept: [
    "codeblock", "codeph", "screen", "msgblock", "msgnum", "synph", "syntaxdiagram", "apiname", "option", "parmname",
    "cmdname", "filepath", "userinput", "systemoutput", "markupname", "data", "foreign", "unknown", "shape", "coords",
    "draft-comment", "required-cleanup", "author", "copyrholder", "prognum", "featnum",
  ],
  translated: ["sort-as", "synnote"],
  asides: [
    "fn",
    "indexterm",
    "index-base",
    "index-see",
    "index-see-also",
    "draft-comment",
    "required-cleanup",
    "data",
    "alt",
    "desc",
  ],
  attributesOf: (element) => [
    ...ATTRIBUTES,
    ...(is(element, "topic/note") ? ["othertype"] : []),
    ...(is(element, "ut-d/sort-as") ? ["value"] : []),
    ...(element.attribute("translate-content") === "yes" ? ["content"] : []),
  ],
};
