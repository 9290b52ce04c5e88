/** The prolog of a topic from its front matter, and the body that each type of topic makes of its blocks. */
import { type Markdown, type MarkupElement } from "tagwright/framework";
import { asBlocks, elementAt, isBlock, isElement } from "./tree.ts";

export type TopicType = "topic" | "concept" | "task" | "reference";

const OWN_KEYS =
  /^(id|title|\$schema|author|source|publisher|permissions|audience|category|keywords?|resourceid)$/;

export function prologOf(metadata: Markdown["metadata"]): MarkupElement[] {
  const valuesOf = (key: string): readonly string[] => metadata.get(key) ?? [];
  const holding = (name: string, children: MarkupElement[]): MarkupElement[] =>
    children.length > 0 ? [elementAt(name, 0, children)] : [];
  const each = (name: string, values = valuesOf(name), attribute?: string): MarkupElement[] =>
    values.map((value) =>
      elementAt(name, 0, attribute ? [] : [value], attribute ? { [attribute]: value } : {}),
    );
  const joined = (key: string, separator: string): string[] =>
    metadata.has(key) ? [valuesOf(key).join(separator)] : [];
  return holding("prolog", [
    ...each("author"),
    ...each("source", joined("source", ", ")),
    ...each("publisher", joined("publisher", ", ")),
    ...each("permissions", joined("permissions", " "), "view"),
    ...holding("metadata", [
      ...each("audience", valuesOf("audience"), "audience"),
      ...each("category"),
      ...holding("keywords", each("keyword", [...valuesOf("keyword"), ...valuesOf("keywords")])),
    ]),
    ...each("resourceid", valuesOf("resourceid"), "appid"),
    ...[...metadata]
      .filter(([name]) => !OWN_KEYS.test(name))
      .flatMap(([name, values]) => values.map((value) => elementAt("data", 0, [], { name, value }))),
  ]);
}

const around = (name: string, blocks: MarkupElement[]): MarkupElement[] =>
  blocks.length > 0 ? [elementAt(name, blocks[0]!.at, blocks)] : [];

/** For a section where none can stand. */
function asDivision(block: MarkupElement): MarkupElement {
  if (!/^(section|example)$/.test(block.name)) return block;
  const children = block.children.map((child) =>
    isElement(child) && child.name === "title" ? elementAt("p", child.at, [{ ...child, name: "b" }]) : child,
  );
  return { ...block, name: "div", children };
}

/** The first line of an item is the command. */
function stepOf(item: MarkupElement, name: "step" | "substep"): MarkupElement {
  const blocks = asBlocks(item.children, item.at);
  const isLine = blocks[0]?.name === "p" && !blocks[0].children.some(isBlock);
  const command = isLine ? { ...blocks.shift()!, name: "cmd" } : elementAt("cmd", item.at);
  command.children.forEach((child, index, all) => {
    if (isElement(child) && child.name === "fn") all[index] = elementAt("ph", child.at, [child]);
  });
  const at = name === "step" ? blocks.findIndex((block) => block.name === "ol") : -1;
  const substeps = at < 0 ? [] : [stepsOf(blocks[at]!, "substeps", "substep")];
  const [before, after] = at < 0 ? [blocks, []] : [blocks.slice(0, at), blocks.slice(at + 1)];
  return {
    ...item,
    name,
    children: [command, ...around("info", before), ...substeps, ...around("info", after)],
  };
}

const stepsOf = (list: MarkupElement, name: string, step: "step" | "substep"): MarkupElement => ({
  ...list,
  name,
  children: list.children.filter(isElement).map((item) => stepOf(item, step)),
});

/** The first numbered list gives the steps, or else the first of bullets. */
function taskParts(blocks: readonly MarkupElement[]): MarkupElement[] {
  const example = blocks.at(-1)?.name === "example" ? blocks.slice(-1) : [];
  const own = blocks.slice(0, blocks.length - example.length).map(asDivision);
  const list = own.find(({ name }) => name === "ol") ?? own.find(({ name }) => name === "ul");
  if (!list) return [...around("context", own), ...example];
  const at = own.indexOf(list);
  const steps = stepsOf(list, list.name === "ol" ? "steps" : "steps-unordered", "step");
  return [...around("context", own.slice(0, at)), steps, ...around("result", own.slice(at + 1)), ...example];
}

function referenceParts(blocks: readonly MarkupElement[]): MarkupElement[] {
  const parts: MarkupElement[] = [];
  let open: MarkupElement | undefined;
  for (const block of blocks) {
    const standsAlone = /^(section|example|table|simpletable)$/.test(block.name);
    if (standsAlone) open = undefined;
    if (open) open.children.push(block);
    else parts.push(standsAlone ? block : (open = elementAt("section", block.at, [block])));
  }
  return parts;
}

export function bodyOf(type: TopicType, blocks: MarkupElement[]): MarkupElement[] {
  if (type === "task") return around("taskbody", taskParts(blocks));
  if (type === "reference") return around("refbody", referenceParts(blocks));
  return around(type === "concept" ? "conbody" : "body", blocks);
}
