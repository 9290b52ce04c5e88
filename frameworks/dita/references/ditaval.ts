/** Reads DITAVAL files. A rule that is passed over lets its content out, so all that is not understood is a fault. */
import {
  type ConditionRule,
  type ConditionSet,
  type Fault,
  type Flag,
  problemOf,
  type SourceElement,
  type SourceFile,
} from "../../../src/assembly/index.ts";
import { resolveUrl } from "../../../src/base/index.ts";
import { tokensOf, valueOf } from "./classes.ts";
import { profiling } from "./profiling.ts";

const STYLING = ["color", "backcolor", "style", "outputclass", "add-outputclass"];
const ATTRIBUTES = new Map([
  ["prop", ["att", "val", "action", ...STYLING]],
  ["revprop", ["val", "action", "changebar", ...STYLING]],
]);
const ACTIONS = ["exclude", "include", "passthrough", "flag"];

/** Nothing for a file of another kind. */
export function readFilter({ root }: SourceFile): Pick<ConditionSet, "rules" | "faults"> | undefined {
  if (root.name !== "val") return undefined;
  const conflict = childNamed(root, "style-conflict");
  const inConflict = conflict && {
    color: valueOf(conflict, "foreground-conflict-color"),
    background: valueOf(conflict, "background-conflict-color"),
  };
  const rules = new Map<string, { element: SourceElement; rule: ConditionRule }>();
  const faults: Fault[] = [];
  for (const element of root.elements.filter((each) => each.name !== "style-conflict")) {
    const rule = ruleOf(element, inConflict);
    const key = `${rule.attribute} ${rule.value}`;
    const earlier = rules.get(key);
    const contradicts = earlier && (earlier.rule.action === "exclude") !== (rule.action === "exclude");
    const message =
      mistakeIn(element) ??
      (contradicts && `This rule contradicts the one in line ${earlier.element.place.line}.`);
    if (message) faults.push({ element, message });
    else if (!earlier) rules.set(key, { element, rule });
  }
  const misplaced = root.subtree().filter(({ name, parent }) => ATTRIBUTES.has(name) && parent !== root);
  for (const element of misplaced)
    faults.push({ element, message: "A rule cannot stand inside another element." });
  if (root.children.some((child) => typeof child === "string" && child.includes("action")))
    faults.push({ element: root, message: 'There is text among the rules. Has one lost its "<"?' });
  return { rules: [...rules.values()].map(({ rule }) => rule), faults: faults.map(problemOf) };
}

function mistakeIn(rule: SourceElement): string | undefined {
  const known = ATTRIBUTES.get(rule.name);
  if (!known) return `A filter has no <${rule.tag.name}>. Its rules are <prop> and <revprop>.`;
  const unknown = rule.tag.attributes.find(({ name, namespace }) => !namespace && !known.includes(name));
  if (unknown) return `<${rule.name}> has no attribute "${unknown.name}".`;
  const [attribute, value, action = ""] = ["att", "val", "action"].map((name) => valueOf(rule, name));
  if (!ACTIONS.includes(action))
    return `The action is "${action}", and must be one of: ${ACTIONS.join(", ")}.`;
  if (action === "exclude" && (rule.name === "revprop" || attribute === "rev"))
    return "A revision can be flagged, but not excluded.";
  if (rule.name === "prop" && value && !attribute)
    return `The rule for "${value}" needs "att", the attribute's name.`;
  const compound = [attribute, value].find((each) => /[\s()]/.test(each ?? ""));
  if (compound) return `"${compound}" can never match. A rule takes one attribute or group, and one value.`;
  const meant = profiling.attributes.find(
    (each) => each.toLowerCase() === attribute?.replace(/^@/, "").toLowerCase(),
  );
  return meant && meant !== attribute ? `The attribute "${attribute}" is spelt "${meant}".` : undefined;
}

function ruleOf(rule: SourceElement, inConflict: Flag["inConflict"]): ConditionRule {
  const subject = {
    attribute: rule.name === "revprop" ? "rev" : valueOf(rule, "att"),
    value: valueOf(rule, "val"),
  };
  const action = valueOf(rule, "action");
  if (action === "flag") return { ...subject, action, flag: { ...flagOf(rule), inConflict } };
  return { ...subject, action: action === "exclude" || action === "passthrough" ? action : "include" };
}

function flagOf(rule: SourceElement): Flag {
  const [start, end] = ["startflag", "endflag"].map((name) => {
    const mark = childNamed(rule, name);
    const image = mark && valueOf(mark, "imageref");
    const text = mark && childNamed(mark, "alt-text")?.children.filter((node) => typeof node === "string");
    return { image: image && resolveUrl(image, mark.base), text: text?.join("").trim() || undefined };
  });
  return {
    color: valueOf(rule, "color"),
    background: valueOf(rule, "backcolor"),
    styles: tokensOf(rule, "style"),
    changebar: valueOf(rule, "changebar"),
    startText: start!.text,
    endText: end!.text,
    startImage: start!.image,
    endImage: end!.image,
  };
}

const childNamed = ({ elements }: SourceElement, name: string): SourceElement | undefined =>
  elements.find((child) => child.name === name);
