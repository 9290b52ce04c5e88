/** Reads DITAVAL files. A rule that is passed over lets its content out, so all that is not understood is a fault. */
import {
  conditionJudge,
  type ConditionRule,
  type ConditionSet,
  type Fault,
  type Files,
  type Flag,
  isRemote,
  type Judge,
  problemOf,
  type ProfilingValue,
  type ReferenceProblem,
  resolveUrl,
  type SourceElement,
  type SourceFile,
  Unavailable,
} from "tagwright/framework";
import { childOf, tokensOf, valueOf } from "./classes.ts";
import type { Affixes, EnvironmentChanges } from "./environment.ts";
import { profiling } from "./profiling.ts";
import { replaces } from "./reuse.ts";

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
  const classes = ["outputclass", "add-outputclass"].flatMap((name) => tokensOf(rule, name));
  return {
    ...(classes.length > 0 && { classes }),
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

/** Branch filtering: a part of a map is there once for each `ditavalref` that it has. */

export class BranchFilters {
  /** Each of these stops all publishing, since the branch would come out unfiltered. */
  readonly refusals: ReferenceProblem[] = [];
  readonly rules: (readonly ConditionRule[])[] = [];
  private readonly judges = new Map<SourceFile, Judge | undefined>();

  constructor(
    private readonly files: Files,
    private readonly controlled: readonly ProfilingValue[],
  ) {}

  get isUsed(): boolean {
    return this.judges.size > 0;
  }

  /** What a `ditavalref` does to its copy of the branch. */
  async changesBy(reference: SourceElement): Promise<EnvironmentChanges> {
    return {
      filter: await this.filterOf(reference),
      fileAffixes: affixesOf(reference, "Resource"),
      scopeAffixes: affixesOf(reference, "Keyscope"),
    };
  }

  private async filterOf(element: SourceElement): Promise<Judge | undefined> {
    const refuse = (message: string): undefined => void this.refusals.push(problemOf({ element, message }));
    const href = valueOf(element, "href");
    if (valueOf(element, "keyref")) return refuse("A filter is named by href, and cannot be named by a key.");
    if (replaces(element.tag)) return refuse("The content reference of this filter leads nowhere.");
    if (href === undefined) return undefined;
    if (isRemote(href)) return refuse(`The filter "${href}" is not a file of the project.`);
    const file = await this.files.xml(href, element.base);
    if (file instanceof Unavailable) return refuse(file.describe(href));
    if (!this.judges.has(file)) {
      const filter = readFilter(file);
      if (!filter) return refuse(`"${href}" is not a filter: its root element must be <val>.`);
      this.refusals.push(...(filter.faults ?? []));
      this.rules.push(filter.rules);
      this.judges.set(file, conditionJudge(filter, profiling, this.controlled));
    }
    return this.judges.get(file);
  }
}

function affixesOf(reference: SourceElement, kind: "Resource" | "Keyscope"): Affixes | undefined {
  const metadata = childOf(reference, "ditavalref-d/ditavalmeta");
  const [prefix = "", suffix = ""] = ["Prefix", "Suffix"].map((side) =>
    childOf(metadata, `ditavalref-d/dvr${kind}${side}`)
      ?.subtree()
      .flatMap(({ children }) => children.filter((child) => typeof child === "string"))
      .join("")
      .trim(),
  );
  return prefix || suffix ? { prefix, suffix } : undefined;
}
