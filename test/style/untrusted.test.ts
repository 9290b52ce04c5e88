import { describe, expect, test } from "vitest";
import { styleA } from "./support.ts";

describe("an untrusted stylesheet", () => {
  test.each([
    "background: url(x.png)",
    "background: URL('x.png')",
    "background: \\75rl(x.png)",
    "background: u\\72l('x.png')",
    "background: image-set('x.png' 1x)",
    "background: -webkit-image-set(var(--x) 1x)",
    "background: var(--none, url(x.png))",
    "background: attr(k, url)",
    "--x: url(x.png)",
    "--x: src('x.png')",
    "--x: { a: b }",
    "color: red\\;x",
    "width: 1p\\}x",
    "col\\}or: red",
    "position: fixed",
    "position: \\66ixed",
    "p\\6fsition: FIXED",
    "position: absolute",
    "position: var(--x)",
    "position: attr(k, ident)",
  ])("cannot say %s", (declaration) => {
    const { style, inlineCss } = styleA(`a { top: 0; ${declaration} }`, "<r><a k='fixed'/></r>");
    expect([style.css, inlineCss]).toEqual(["top:0", ""]);
  });

  test.each(["url(x.png)", "image-set('x.png' 1x)", "red;position:fixed", "red}"])(
    "cannot take %s from an attribute",
    (value) => {
      const css = "a { background: attr(k, color); width: attr(k, length) }";
      expect(styleA(css, `<a k="${value}"/>`).inlineCss).toBe("");
    },
  );

  test("cannot leave a string", () => {
    const { inlineCss } = styleA("a { font-family: attr(k) }", `<a k='"}&#10;&lt;/style>\\'/>`);
    expect(inlineCss).toBe(String.raw`font-family:"\22 \7d \a \3c /style\3e \5c "`);
  });
});
