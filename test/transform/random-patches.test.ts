import { expect, test } from "vitest";
import { FlatDocument, patch } from "../../src/patch/index.ts";
import { parseInternalSubset } from "../../src/xml/index.ts";
import { seededRandom } from "../support/seeded-random.ts";

/**
 * A random tree is written twice: spelt, as a file, and plain, as a script's result. After random changes to the tree,
 * patching the old file with the new plain form must give the new spelt form, since each node takes its spelling along.
 */
const DOCTYPE = '<!DOCTYPE d [<!ENTITY e "entity">]>';
const RUNS = Number(process.env.RUNS ?? 300);

function randomTree(random) {
  let count = 0;
  const words = () => {
    const [n, who] = [count++, `author="a${count}"`];
    const [plain, spelt] = random.pick([
      [`word${n} and`, `word${n} and`],
      [`é${n} and`, `&#233;${n} and`],
      [`entity${n} x`, `&e;${n} x`],
      [`a&lt;${n} b`, `<![CDATA[a<${n} b]]>`],
      [`new${n} old`, `<?oxy_insert_start ${who}?>new${n}<?oxy_insert_end?> old`],
      [`so${n} it${n}`, `so${n} <?oxy_delete ${who} content="x"?>it${n}`],
      [`see${n} this`, `<?oxy_comment_start ${who} comment="c"?>see${n}<?oxy_comment_end?> this`],
    ]);
    return { plain: `${plain}. `, spelt: `${spelt}. ` };
  };
  const element = (depth) => ({
    name: random.pick(["a", "b", "c"]),
    value: random.chance(0.5) ? String(count++) : undefined,
    children: [words(), ...Array.from({ length: depth > 0 ? random.below(4) : 0 }, () => element(depth - 1))],
  });
  return { name: "d", children: [element(2), element(2), element(2)] };
}

const written = (node, form) =>
  node.children
    ? `<${node.name}${node.value ? (form === "plain" ? ` n="${node.value}"` : `\tn='${node.value}'`) : ""}>${node.children.map((child) => written(child, form)).join("")}</${node.name}>`
    : node[form];

const parents = (node) => (node.children ? [node, ...node.children.flatMap(parents)] : []);

function change(root, random) {
  const parent = random.pick(
    parents(root).filter(({ children }) => children.some((child) => child.children)),
  );
  const node = random.pick(parent.children.filter((child) => child.children));
  const index = parent.children.indexOf(node);
  random.pick([
    () => (node.name = "renamed"),
    () => (node.value &&= `${node.value}0x`),
    () => (parent.children[index] = { name: "wrapper", children: [node] }),
    () => parent.children.splice(index, 1, ...node.children),
    () => parent.children.reverse(),
    () => {
      parent.children.splice(index, 1);
      random.pick(parents(root)).children.push(node);
    },
  ])();
}

test("renamed, wrapped, unwrapped and moved content keeps its spelling and its review marks", () => {
  const dtd = parseInternalSubset(DOCTYPE, "");
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = seededRandom(seed);
    const root = randomTree(random);
    const old = new FlatDocument({ url: "", dtd, text: DOCTYPE + written(root, "spelt") });
    for (let left = 1 + random.below(3); left > 0; left--) change(root, random);
    // The spelling of a tag may go astray where elements look alike. That of the content may not.
    const loosely = (text) =>
      text.replace(/\sn=["']([^"']*)["']/g, " n=$1").replace(/<wrapper><\/wrapper>/g, "<wrapper/>");
    const { text, notes } = patch(old, written(root, "plain"));
    expect
      .soft([loosely(text), notes], `seed ${seed}`)
      .toEqual([loosely(DOCTYPE + written(root, "spelt")), []]);
  }
});
