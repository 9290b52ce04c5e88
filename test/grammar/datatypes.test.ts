import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  DatatypeError,
  DTD_DATATYPES,
  findDatatype,
  listOf,
  restrict,
  unionOf,
  XSD_BUILT_INS,
  XSD_DATATYPES,
} from "../../src/grammar/datatypes/index.ts";

const facets = (given) =>
  Object.entries(given).flatMap(([name, values]) => [values].flat().map((value) => ({ name, value })));
const xsd = (name, params = {}) => findDatatype(XSD_DATATYPES, name, facets(params));
const builtIn = (name) => XSD_BUILT_INS.get(name).type;
const allowed = (type, texts) => texts.filter((text) => type.allows(text, {}));

describe("built-in types and their facets", () => {
  it.each([
    ["string", { length: "2" }, ["ab", "😀😀", " a"], ["a", "abc"]],
    ["token", { minLength: "2", maxLength: "3" }, [" ab ", "a   b"], [" a ", "abcd"]],
    ["token", { length: "3" }, ["\u00a0a\u00a0"], [" a "]],
    ["string", { pattern: ["[a-c]+", ".."] }, ["ab"], ["abc", "xy"]],
    ["NMTOKENS", { length: "2" }, [" a  b "], ["a", "a b c", ""]],
    ["hexBinary", { maxLength: "1" }, ["", "fF"], ["0000", "0"]],
    ["decimal", { totalDigits: "3", fractionDigits: "2" }, ["1.2300", "00123", ".01"], ["1234", ".001", "."]],
    ["decimal", { minExclusive: "0", maxInclusive: "0.1" }, [".10"], ["-0", "0.10000000000000000001"]],
    ["integer", { minInclusive: "-1", maxExclusive: "2" }, ["-1", "+1"], ["2", "-2", "1.0"]],
    ["double", { minInclusive: "0" }, ["-0", "INF", "1e-9"], ["NaN", "-INF", "Infinity"]],
    ["dateTime", {}, ["2000-02-29T24:00:00", "12000-01-01T00:00:00+14:00"], ["1900-02-29T00:00:00"]],
    ["time", {}, ["24:00:00.00Z"], ["24:00:01", "24:00:00.01", "25:00:00", "12:00:00+14:01", "12:00"]],
    ["gYear", {}, ["-0001"], ["0000", "02024", "99"]],
    ["gMonthDay", {}, ["--02-29"], ["--02-30", "--04-31"]],
    [
      "date",
      { minInclusive: "2024-05-02Z" },
      ["2024-05-02Z", "2024-05-03"],
      ["2024-05-02", "2024-05-02+01:00"],
    ],
    ["duration", { maxInclusive: "P1Y" }, ["P12M", "P364D", "-P9Y"], ["P365D", "P13M"]],
    ["anyURI", {}, ["", "a b/é.xml#x", "../a:b"], ["a#b#c", "100%", "1a:b"]],
  ])("%s %j", (name, params, good, bad) => {
    expect(allowed(xsd(name, params), [...good, ...bad])).toEqual(good);
  });

  it("agrees with Date on which days exist and on their order", () => {
    const day = fc.tuple(
      fc.integer({ min: 1000, max: 2999 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 26, max: 31 }),
    );
    const spell = (parts) => parts.map((part) => String(part).padStart(2, "0")).join("-");
    fc.assert(
      fc.property(day, ([year, month, date]) => {
        const text = spell([year, month, date]);
        const start = new Date(Date.UTC(year, month - 1, date));
        expect(xsd("date").allows(text, {})).toBe(start.getUTCDate() === date);
        if (start.getUTCDate() !== date) return;
        const next = new Date(start.getTime() + 86_400_000).toISOString();
        expect(xsd("dateTime").valueKey(`${text}T23:00:00-01:00`, {})).toBe(
          xsd("dateTime").valueKey(next, {}),
        );
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("tells ID types apart", () => {
    expect(findDatatype(DTD_DATATYPES, "IDREFS").idType).toBe("IDREFS");
    expect(xsd("ID", { maxLength: "4" }).idType).toBe("ID");
    expect(xsd("NCName").idType).toBeUndefined();
  });

  it("gives one key to types that are defined alike", () => {
    expect(xsd("int", { minInclusive: "1" }).key).toBe(xsd("int", { minInclusive: "1" }).key);
    expect(xsd("int", { minInclusive: "1" }).key).not.toBe(xsd("int", { minExclusive: "1" }).key);
  });
});

describe("derived types", () => {
  const size = restrict(builtIn("token"), facets({ enumeration: ["small", "large"] }));

  it("matches an enumeration by value", () => {
    const type = restrict(builtIn("decimal"), facets({ enumeration: ["1.0", "2"] }));
    expect(allowed(type, ["+1", "2.00", "3"])).toEqual(["+1", "2.00"]);
  });

  it("takes the patterns of one step as alternatives", () => {
    const type = restrict(builtIn("string"), facets({ pattern: ["a+", "b+"], whiteSpace: "collapse" }));
    expect(allowed(type, [" aa ", "b", "ab"])).toEqual([" aa ", "b"]);
  });

  it("combines lists and unions", () => {
    const type = restrict(listOf(unionOf([size, builtIn("int")])), facets({ maxLength: "2" }));
    expect(allowed(type, ["", "small 3", "1 2 3", "huge"])).toEqual(["", "small 3"]);
    expect(type.valueKey("small +03", {})).toBe(type.valueKey(" small  3", {}));
  });

  it("lists values only where it knows them all", () => {
    expect(unionOf([size, builtIn("boolean")]).values).toEqual(["small", "large", "true", "false"]);
    expect(restrict(size, facets({ pattern: "s.*" })).values).toEqual(["small"]);
    expect(unionOf([size, builtIn("int")]).values).toBeUndefined();
  });

  it("describes itself for a writer", () => {
    expect(size.description).toBe('"small" or "large"');
    expect(xsd("positiveInteger", { minExclusive: "4", maxInclusive: "9" }).description).toBe(
      "a whole number, more than 4, at most 9",
    );
    expect(xsd("string", { maxLength: "1" }).description).toBe("text, with at most 1 character");
  });

  it("keeps a fixed facet", () => {
    const base = restrict(builtIn("string"), [{ name: "maxLength", value: "5", fixed: true }]);
    expect(() => restrict(base, facets({ maxLength: "4" }))).toThrow("fixed at 5");
  });
});

describe("bad definitions", () => {
  it.each([
    [() => findDatatype("urn:other", "x"), 'library "urn:other" is not supported'],
    [() => findDatatype("", "integer"), 'no type "integer"'],
    [() => findDatatype("", "token", facets({ length: "1" })), "takes no parameters"],
    [() => xsd("constructor"), 'no datatype "constructor"'],
    [() => xsd("string", { size: "1" }), 'no facet named "size"'],
    [() => xsd("string", { enumeration: "a" }), "cannot be a parameter"],
    [() => xsd("string", { minInclusive: "a" }), "does not apply to text"],
    [() => xsd("string", { length: "-1" }), "a whole number, at least 0"],
    [() => xsd("string", { length: ["1", "2"] }), "more than once"],
    [() => xsd("string", { minLength: "3", maxLength: "2" }), "maxLength 2 conflicts with minLength 3"],
    [() => xsd("byte", { maxInclusive: "200" }), "at most 127"],
    [() => xsd("string", { pattern: "(a" }), "not a valid pattern"],
    [() => xsd("string", { pattern: "(a{9999}){9999}" }), "past the limit"],
    [() => restrict(builtIn("token"), facets({ whiteSpace: "preserve" })), 'must be "collapse"'],
    [() => listOf(builtIn("IDREFS")), "cannot be lists"],
  ])("are refused: %#", (define, message) => {
    expect(define).toThrow(DatatypeError);
    expect(define).toThrow(message);
  });
});
