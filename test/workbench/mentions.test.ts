import { expect, test } from "vitest";
import { mentions } from "../../src/workbench/features/team/mentions.ts";

test.each([
  ["@Ada, is this right?", "Ada Lovelace", true],
  ["Ask (@ada  lovelace).", "Ada Lovelace", true],
  ["@Zoe\u0308", "Zoë", true],
  ["確認@田中さん", "田中", true],
  ["Ada wrote this", "Ada", false],
  ["@Adam", "Ada", false],
  ["@Anne-Marie", "Anne", false],
  ["mail help@ada.example", "Ada", false],
])("%s mentions %s: %s", (text, name, expected) => {
  expect(mentions(text, name)).toBe(expected);
});
