import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Cascade, parseStylesheet } from "../../src/style/index.ts";
import { labels, parseNodes, SHEET_URL, styleAll, styledNodes, TestSubject } from "./support.ts";

const listNumbers = (css, source) =>
  styleAll(`i { display: list-item } ${css}`, source).flatMap(
    ({ inlineCss }) => inlineCss.match(/\d+$/)?.map(Number) ?? [],
  );

describe("counters", () => {
  test("a reset lasts for the following siblings and nests", () => {
    const css = `s:first-of-type { counter-reset: s } s { counter-increment: s } t:before { content: counters(s, ".") }`;
    expect(labels(css, "<r><s><t/><s><t/></s><s><t/></s></s><s><t/><s><t/></s></s></r>")).toEqual([
      "1",
      "1.1",
      "1.2",
      "2",
      "2.1",
    ]);
  });

  test("generated boxes count, and hidden elements do not", () => {
    const css = `r { counter-reset: n } h { display: none } f:before { counter-increment: n 2; content: counter(n) }
      r:after { content: "total " counter(n) }`;
    const texts = labels(css, "<r><f/><h><f/></h><p><f/></p></r>");
    expect(texts.slice(-2)).toEqual(["4", "total 4"]);
  });

  test.each([
    [1994, "upper-roman", "MCMXCIV"],
    [48, "lower-roman", "xlviii"],
    [28, "lower-alpha", "ab"],
    [26, "upper-latin", "Z"],
    [3, "lower-greek", "γ"],
    [7, "decimal-leading-zero", "07"],
    [0, "upper-alpha", "0"],
    [5, "unheard-of", "5"],
  ])("%i in %s", (value, style, expected) => {
    expect(labels(`r:before { counter-reset: n ${value}; content: counter(n, ${style}) }`, "<r/>")).toEqual([
      expected,
    ]);
  });

  test("each list numbers its own items", () => {
    const xml = "<r><l><i/><x/><i><l><i/></l></i><i/></l><l><i/></l></r>";
    expect(listNumbers("", xml)).toEqual([1, 2, 1, 3, 1]);
    const css = `i { display: list-item } i:before { content: counters(list-item, ".") }`;
    expect(labels(css, xml)).toEqual(["1", "2", "2.1", "3", "1"]);
  });

  test("attributes can set a list's numbers", () => {
    const css = `l { counter-reset: list-item attr(start, integer); counter-increment: list-item -1 }
      i { counter-set: list-item attr(n, integer) }`;
    expect(listNumbers(css, "<l start='5'><i/><i/><i n='20'/><i/></l>")).toEqual([5, 6, 20, 21]);
  });

  test("one node may stand in several places", () => {
    const nodes = parseNodes("<l><i/><i/></l>");
    const [first, second] = nodes.children[0].children;
    nodes.children[0].children = [first, first, second, first];
    expect(listNumbers("", nodes)).toEqual([1, 2, 3, 4]);
  });

  test("agree with a plain walk of the document", () => {
    const css = `reset { counter-reset: n 10 } add { counter-increment: n } set { counter-set: n 50 }
      :before { content: counters(n, ".") }`;
    const name = fc.constantFrom("reset", "add", "set", "plain");
    const { tree } = fc.letrec((tie) => ({
      tree: fc.tuple(
        name,
        fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 4 })),
      ),
    }));
    const xmlOf = ([tag, children]) => `<${tag}>${children.map(xmlOf).join("")}</${tag}>`;

    function walk(siblings, inherited) {
      let scope = inherited;
      return siblings.flatMap(([tag, children]) => {
        if (tag === "reset") scope = [...inherited, { value: 10 }];
        if (tag !== "plain" && scope.length === 0) scope = [{ value: 0 }];
        if (tag === "add") scope.at(-1).value++;
        if (tag === "set") scope.at(-1).value = 50;
        return [scope.map(({ value }) => value).join(".") || "0", ...walk(children, scope)];
      });
    }

    fc.assert(
      fc.property(fc.array(tree, { maxLength: 5 }), (children) => {
        const root = ["plain", children];
        expect(labels(css, xmlOf(root))).toEqual(walk([root], []));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test("after an edit only the edited node's ancestors are summed again", () => {
    const chapter = `<c>${`<s>${"<p/>".repeat(20)}<f/></s>`.repeat(20)}</c>`;
    const nodes = parseNodes(`<r>${chapter.repeat(20)}</r>`);
    const css = "r { counter-reset: f } f { counter-increment: f; content: counter(f) }";
    const cascade = new Cascade([parseStylesheet(css, SHEET_URL)]);
    const lastFigure = (root) => {
      const { subject, style } = [...styledNodes(cascade, new TestSubject(root))].at(-1);
      TestSubject.visits = 0;
      return cascade.generated(subject, style).content[0].text;
    };
    const withoutFirstFigure = (node) => {
      const [first, ...rest] = node.children;
      return { ...node, children: node.tag.name === "s" ? [first] : [withoutFirstFigure(first), ...rest] };
    };
    expect(lastFigure(nodes)).toBe("400");
    expect(TestSubject.visits).toBeGreaterThan(8000);
    expect(lastFigure(withoutFirstFigure(nodes))).toBe("399");
    expect(TestSubject.visits).toBeLessThan(200);
  });
});
