import { expect } from "vitest";
import { open, perform } from "./editing.ts";

export const as = (author) => (doc) => void (doc.author = author);

/** Opens marked XML, and performs the steps as author `A` with tracking on. */
export async function tracked(marked, steps) {
  const doc = await open(marked, { author: "A" });
  doc.review.tracking = true;
  for (const step of steps) expect(await perform(doc, step), JSON.stringify(step)).toBeUndefined();
  return doc;
}

const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const pair = (data, name) =>
  new RegExp(` ${name}="([^"]*)"`).exec(data)?.[1].replace(/&(\w+);/g, (_, entity) => NAMED[entity]);

const SHORT_FORMS = {
  insert_start: (data) => `[${[pair(data, "author"), pair(data, "type")].filter(Boolean).join(" ")}+`,
  insert_end: () => "]",
  delete: (data) => `[${pair(data, "author")}-${pair(data, "content")}]`,
  attributes: (data) => `[@${Array.from(data.matchAll(/ ([\w:]+)="/g), ([, name]) => name).join(" ")}]`,
  comment_start: (data) => `{${pair(data, "comment")}:`,
  comment_end: () => "}",
  custom_start: (data) => `(${pair(data, "color")}:`,
  custom_end: () => ")",
};

/** The saved XML as a reader of Oxygen's pairs alone would understand it: `[A+new]`, `[A-old]`, `{note:text}`. */
export const brief = (doc) =>
  doc.toXml().replace(/<\?oxy_(\w+)([^>]*)\?>/g, (whole, name, data) => SHORT_FORMS[name]?.(data) ?? whole);
