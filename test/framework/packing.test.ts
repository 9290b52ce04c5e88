import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../src/base/index.ts";

test("any plain data comes back as it went", () => {
  const hasNoProto = (value) => !JSON.stringify(value).includes("__proto__");
  fc.assert(
    fc.property(fc.jsonValue().filter(hasNoProto), (value) => {
      expect(JSON.stringify(unpack(pack(value)))).toBe(JSON.stringify(value));
    }),
    { seed: 1 },
  );
});

test("a repeated part is written once, and a dropped key not at all", () => {
  const packed = pack([{ name: "kite", place: "here" }, [{ name: "kite" }]], ["place"]);
  expect(packed.match(/kite|name|here/g)).toEqual(["name", "kite"]);
  expect(unpack(packed)).toEqual([{ name: "kite" }, [{ name: "kite" }]]);
});
