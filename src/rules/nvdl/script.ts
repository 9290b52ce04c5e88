/** Reads an NVDL script (ISO 19757-4): for each mode, what to do with content in each namespace. */
import { type Grammar, GrammarError, NVDL_NAMESPACE } from "../../grammar/index.ts";
import { attributeValue, childrenOf, tokensOf, type TreeElement, treeText } from "../../xml/index.ts";
import type { Rules } from "../document-check.ts";

/** What a `validate` checks with. */
export interface Schemas {
  readonly grammar: Grammar | undefined;
  readonly schematron: Rules | undefined;
}

/** `ofAttributes` if the schema is to judge attributes without their element. */
export type LoadSchemas = (href: string, from: TreeElement, ofAttributes: boolean) => Promise<Schemas>;

export interface Action {
  readonly kind: "validate" | "allow" | "reject" | "attach" | "attachPlaceholder" | "unwrap";
  readonly schemas?: Schemas;
  readonly message?: string;
  /** For what a section holds. `path` is the local names from the section's root down to the holder. Undefined keeps the mode. */
  readonly modeAt: (path: readonly string[]) => Mode | undefined;
}

type Match = "elements" | "attributes";

interface Rule {
  readonly match: Match;
  /** Undefined for `anyNamespace`. */
  readonly matches: ((namespace: string) => boolean) | undefined;
  readonly actions: readonly Action[];
}

const DEFAULTS: Record<Match, readonly Action[]> = {
  elements: [{ kind: "reject", modeAt: () => undefined }],
  attributes: [{ kind: "attach", modeAt: () => undefined }],
};

export class Mode {
  /** Its own come before those of the modes that it includes. */
  readonly rules: Rule[] = [];

  actionsFor(match: Match, namespace: string): readonly Action[] {
    const rule =
      this.rules.find((each) => each.match === match && each.matches?.(namespace)) ??
      this.rules.find((each) => each.match === match && !each.matches);
    return rule?.actions ?? DEFAULTS[match];
  }
}

export interface Script {
  readonly start: Mode;
  /** Elements that start a section although their parent is in the same namespace. */
  readonly triggers: readonly { readonly namespace: string; readonly names: readonly string[] }[];
}

const ACTIONS = ["validate", "allow", "reject", "attach", "attachPlaceholder", "unwrap"];

const own = (parent: TreeElement, ...names: string[]): TreeElement[] =>
  childrenOf(parent).filter(({ tag }) => tag.namespace === NVDL_NAMESPACE && names.includes(tag.localName));

const optional = ({ tag }: TreeElement, name: string): string | undefined => attributeValue(tag, name);

function fail(element: TreeElement, message: string): never {
  throw new GrammarError(message, element);
}

const required = (element: TreeElement, name: string): string =>
  optional(element, name) ?? fail(element, `"${element.tag.localName}" needs the attribute "${name}".`);

/** The wildcard stands for any characters, none included. */
function namespaceTest(pattern: string, wildcard: string): (namespace: string) => boolean {
  const [first, ...rest] = (wildcard ? pattern.split(wildcard) : [pattern]) as [string, ...string[]];
  const last = rest.pop();
  return (namespace) => {
    if (last === undefined || !namespace.startsWith(first)) return namespace === pattern;
    const end = rest.reduce(
      (at, part) => (namespace.includes(part, at) ? namespace.indexOf(part, at) + part.length : Infinity),
      first.length,
    );
    return namespace.endsWith(last) && end <= namespace.length - last.length;
  };
}

/** Rejects with a `GrammarError`. */
export async function readScript(root: TreeElement, loadSchemas: LoadSchemas): Promise<Script> {
  const named = new Map(
    own(root, "mode").map((element) => [required(element, "name").trim(), { element, mode: new Mode() }]),
  );
  const modeNamed = (name: string, from: TreeElement): Mode =>
    named.get(name.trim())?.mode ?? fail(from, `There is no mode "${name}".`);

  async function fill(mode: Mode, element: TreeElement): Promise<Mode> {
    for (const rule of own(element, "namespace", "anyNamespace")) {
      const matches =
        rule.tag.localName === "namespace"
          ? namespaceTest(required(rule, "ns"), optional(rule, "wildCard") ?? "*")
          : undefined;
      if (own(rule, "cancelNestedActions", ...ACTIONS).length === 0)
        fail(rule, `This ${rule.tag.localName} needs an action, such as "validate" or "allow".`);
      for (const match of tokensOf(optional(rule, "match") ?? "elements")) {
        if (match !== "elements" && match !== "attributes") fail(rule, `"match" cannot hold "${match}".`);
        const actions: Action[] = [];
        for (const action of own(rule, ...ACTIONS)) actions.push(await readAction(action, match));
        mode.rules.push({ match, matches, actions });
      }
    }
    for (const included of element === root ? [] : own(element, "mode")) await fill(mode, included);
    return mode;
  }

  async function modeOf(element: TreeElement): Promise<Mode | undefined> {
    const [name, [inline]] = [optional(element, "useMode"), own(element, "mode")];
    return name === undefined ? inline && fill(new Mode(), inline) : modeNamed(name, element);
  }

  async function readAction(element: TreeElement, match: Match): Promise<Action> {
    const kind = element.tag.localName as Action["kind"];
    const option = own(element, "option").find((each) =>
      /^(true|1)$/.test(optional(each, "mustSupport") ?? ""),
    );
    if (option) fail(option, `The option "${optional(option, "name")}" is not supported.`);
    const contexts: { steps: string[]; mode: Mode | undefined }[] = [];
    for (const context of own(element, "context")) {
      const mode = await modeOf(context);
      for (const path of required(context, "path").split("|"))
        contexts.push({ steps: path.split("/").map((step) => step.trim()), mode });
    }
    // The longest path counts. One from the root starts with an empty step.
    contexts.sort((a, b) => b.steps.length - a.steps.length);
    const usual = { mode: await modeOf(element) };
    return {
      kind,
      schemas:
        kind === "validate"
          ? await loadSchemas(required(element, "schema"), element, match === "attributes")
          : undefined,
      message: optional(element, "message") ?? own(element, "message").map(treeText)[0],
      modeAt: (path) =>
        (
          contexts.find(({ steps }) =>
            steps.every((step, index) => step === ["", ...path].at(index - steps.length)),
          ) ?? usual
        ).mode,
    };
  }

  for (const { element, mode } of named.values()) await fill(mode, element);
  return {
    start: named.size > 0 ? modeNamed(required(root, "startMode"), root) : await fill(new Mode(), root),
    triggers: own(root, "trigger").map((each) => ({
      namespace: required(each, "ns"),
      names: tokensOf(required(each, "nameList")),
    })),
  };
}
