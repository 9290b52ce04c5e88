import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { findDatatype, XSD_DATATYPES } from "../../src/grammar/datatypes/index.ts";
import { parseTree } from "../../src/xml/index.ts";
import { corpusMissing, corpusPath } from "../support/corpus.ts";

const UNPARSED_ENTITIES = "a datatype does not see the unparsed entities that the document declares";

const KNOWN_FAILURES = [
  { id: "ENTITY invalid foo", reason: UNPARSED_ENTITIES },
  { id: "ENTITIES invalid foo", reason: UNPARSED_ENTITIES },
];

const elementsOf = (node) => node.children.filter((child) => typeof child !== "string");
const textOf = (node) =>
  node.children.map((child) => (typeof child === "string" ? child : textOf(child))).join("");
const attributeOf = (node, name) => node.tag.attributes.find((attribute) => attribute.name === name).value;

function passes(typeName, test) {
  const allows = (node, params = []) =>
    findDatatype(XSD_DATATYPES, typeName, params).allows(textOf(node), node.scope);
  const within = (node, name, bound) => allows(node, [{ name, value: textOf(bound) }]);
  const less = (a, b) => [within(a, "maxExclusive", b), within(b, "minExclusive", a)];
  const [first, second] = elementsOf(test);
  switch (test.tag.name) {
    case "valid":
      return allows(test);
    case "invalid":
      return !allows(test);
    case "length": {
      const length = Number(attributeOf(test, "value"));
      const has = (count) => allows(test, [{ name: "length", value: String(count) }]);
      return has(length) && !has(length + 1);
    }
    case "lessThan":
      return less(first, second).every(Boolean) && !less(second, first).some(Boolean);
    case "incomparable":
      return ![...less(first, second), ...less(second, first)].some(Boolean);
    case "equiv": {
      const type = findDatatype(XSD_DATATYPES, typeName);
      const classes = elementsOf(test).map(
        (values) => new Set(elementsOf(values).map((value) => type.valueKey(textOf(value), value.scope))),
      );
      const keys = new Set(classes.flatMap((each) => [...each]));
      return classes.every(({ size }) => size === 1) && keys.size === classes.length && !keys.has(undefined);
    }
  }
}

describe.skipIf(corpusMissing)("the datatype suite of RELAX NG", () => {
  it("fails in the listed cases and no others", async () => {
    const url = corpusPath("conformance/relaxng/xsdtest.xml");
    const suite = await parseTree(readFileSync(url, "utf8"), { url });
    const cases = elementsOf(suite).flatMap((type) =>
      elementsOf(type).map((test) => [attributeOf(type, "name"), test]),
    );
    const failures = cases
      .filter(([type, test]) => !passes(type, test))
      .map(([type, test]) => `${type} ${test.tag.name} ${textOf(test)}`);
    expect(cases.length).toBeGreaterThan(300);
    expect(failures).toEqual(KNOWN_FAILURES.map(({ id }) => id));
  });
});
