import {
  type Grammar,
  GrammarError,
  grammarFromDtd,
  type Schema,
  schemaLocations,
} from "../grammar/index.ts";
import type { Nvdl, Rules } from "../rules/index.ts";
import type { Dtd, Problem, Sniffed } from "../xml/index.ts";
import { isBuiltIn } from "./built-in.ts";
import { matchesSchema } from "./definition/definition.ts";
import type { Association } from "./detect.ts";
import { projectRulesFor } from "./host.ts";
import { type XmlModel, xmlModels } from "./named-schemas.ts";
import type { GivenSchema, SchemaStore } from "./schema-store.ts";

/** Reports a problem at the place where the document mentions something. */
export type Report = (mention: string, problem: Omit<Problem, "line" | "column">) => void;

export interface SchemaSearch {
  readonly url: string;
  readonly sniffed: Sniffed;
  readonly dtd: Dtd;
  readonly association: Association | undefined;
  /** The document describes a plug-in of another tool, which brings the schema for it. */
  readonly isOfOtherTool: boolean;
  readonly store: SchemaStore;
  readonly report: Report;
}

export interface ChosenSchemas {
  /** The first is the one to edit by. Empty where the framework's must serve. */
  readonly grammars: readonly Grammar[];
  readonly schematron: readonly Rules[];
  /** It judges the document in place of a grammar, and is among `schematron`. */
  readonly nvdl: Nvdl | undefined;
}

/** The first that can be had of: the one given, `xml-model`, the DOCTYPE and `xsi:schemaLocation`. */
export async function chooseSchemas(
  search: SchemaSearch,
  given: GivenSchema | undefined,
): Promise<ChosenSchemas> {
  const choice = new Choice(search);
  choice.add(given);
  if (!choice.hasGrammar) {
    for (const model of xmlModels(search.sniffed)) {
      if (!given || !model.isSchematron) await choice.addModel(model);
    }
  }
  if (!choice.hasGrammar) await choice.addDtd();
  if (!choice.hasGrammar) await choice.addHints();
  if (!given) await choice.addFrameworkRules(!choice.hasGrammar);
  if (!given) await choice.addProjectRules();
  return { grammars: [...choice.grammars], schematron: [...choice.schematron], nvdl: choice.nvdl };
}

class Choice {
  readonly grammars = new Set<Grammar>();
  readonly schematron = new Set<Rules>();
  nvdl: Nvdl | undefined;

  constructor(private readonly search: SchemaSearch) {}

  get hasGrammar(): boolean {
    return this.grammars.size > 0 || this.nvdl !== undefined;
  }

  add({ grammar, schematron, nvdl }: Partial<GivenSchema> = {}): void {
    if (grammar) this.grammars.add(grammar);
    if (schematron) this.schematron.add(schematron);
    if (nvdl) this.schematron.add((this.nvdl = nvdl));
  }

  async addModel({ href, isSchematron, phase }: XmlModel): Promise<void> {
    const { url, store, report, sniffed } = this.search;
    const request = { href, base: url };
    if (await this.isStoodInFor(href)) return;
    if (!isSchematron) {
      // Another instruction may ask for the same file's rules, and for one phase of them.
      const wantsRules = !xmlModels(sniffed).some((other) => other.isSchematron && other.href === href);
      return this.addSchema(href, () => store.schema(request), wantsRules);
    }
    if (/^(https?|urn):/i.test(href) && !(await store.locate(request))) {
      const message = `The rules of "${href}" were not checked. Map it to a local file in a catalog.`;
      return report(href, { severity: "warning", source: "schematron", code: "unchecked", message });
    }
    await this.attempt(href, "schematron", async () => {
      this.add({ schematron: await store.schematron(await store.schema(request), phase) });
    });
  }

  async addDtd(): Promise<void> {
    const { dtd, sniffed, association, report } = this.search;
    // With a module missing, the DTD would find fault with much that is right.
    if (dtd.subsetProblem) return;
    // One that has only entities was never meant as a grammar.
    if (
      dtd.externalSubset === "loaded" &&
      dtd.elements.size + dtd.attributes.size + dtd.entities.size === 0
    ) {
      const message = `The DTD ${dtd.doctype!.systemId} declares no elements.`;
      return report("<!DOCTYPE", { severity: "error", source: "grammar", code: "unusable-schema", message });
    }
    // An internal subset that declares a few elements of a known vocabulary only adds to it.
    const isSelfContained =
      dtd.externalSubset === "none" &&
      dtd.parameterEntities !== "missing" &&
      (!association?.type.grammar || dtd.elements.has(sniffed.root?.name ?? ""));
    if (dtd.elements.size === 0 || !(dtd.externalSubset === "loaded" || isSelfContained)) return;
    await this.attempt("<!DOCTYPE", "grammar", async () => this.add({ grammar: grammarFromDtd(dtd) }));
  }

  async addHints(): Promise<void> {
    const { url, store, sniffed, association } = this.search;
    const { root } = sniffed;
    const locations = root ? schemaLocations(root) : [];
    const [href] = locations;
    if (href === undefined || (await this.isStoodInFor(href))) return;
    // A known vocabulary may give hints only for the foreign elements in it.
    const namesOwnNamespace = root!.attributes.some(({ localName, value }) =>
      root!.namespace
        ? localName === "schemaLocation" && value.split(/\s+/).includes(root!.namespace)
        : localName === "noNamespaceSchemaLocation",
    );
    if (association?.type.grammar && !namesOwnNamespace) return;
    await this.addSchema(href, () => store.xsd(locations, url), true);
  }

  async addProjectRules(): Promise<void> {
    const { url, store } = this.search;
    for (const { href, phase } of await projectRulesFor(url, store.load))
      await this.attempt("", "schematron", async () => {
        const schema = await store.schema({ href, base: url });
        if (schema.schematron.length === 0)
          throw new GrammarError("It holds no Schematron rules.", { url: href, line: 1, column: 1 });
        this.add({ schematron: await store.schematron(schema, phase) });
      });
  }

  /** Those embedded in the framework's grammar count only where that grammar serves. */
  async addFrameworkRules(usesItsGrammar: boolean): Promise<void> {
    const { association, store } = this.search;
    const rulesIn = async (url: string): Promise<Rules | undefined> =>
      store.schematron(await store.schema({ href: url, base: url }));
    for (const url of association?.framework.definition.schematron ?? [])
      await this.attempt("", "schematron", async () => this.add({ schematron: await rulesIn(url) }));
    const url = association?.type.grammar;
    if (!usesItsGrammar || url === undefined || isBuiltIn(url)) return;
    const isUsable = await store.schema({ href: url, base: url }).then(Boolean, () => false);
    if (isUsable)
      await this.attempt("", "schematron", async () => this.add({ schematron: await rulesIn(url) }));
  }

  private async addSchema(href: string, get: () => Promise<Schema>, wantsRules: boolean): Promise<void> {
    const { url, store, report, isOfOtherTool } = this.search;
    if (isOfOtherTool && !(await store.locate({ href, base: url })))
      return report(href, uncheckedPlugIn(href));
    return this.attempt(href, "grammar", async () => {
      const schema = await get();
      this.add({ grammar: schema.grammar, nvdl: await this.search.store.nvdl(schema) });
      if (!wantsRules) return;
      await this.attempt(href, "schematron", async () => {
        this.add({ schematron: await this.search.store.schematron(schema) });
      });
    });
  }

  /** Whether this is a standard's own schema, which cannot be read here and which the framework does without. */
  private async isStoodInFor(href: string): Promise<boolean> {
    const { association, store, url, report } = this.search;
    if (!isStandard(href, association) || (await store.locate({ href, base: url }))) return false;
    if (!association!.type.grammar) report(href, unchecked(href));
    return true;
  }

  private async attempt(
    mention: string,
    source: "grammar" | "schematron",
    work: () => Promise<void>,
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      this.search.report(mention, unusable(error, this.search.url, source));
    }
  }
}

export function unusable(
  error: GrammarError,
  documentUrl: string,
  source: Problem["source"],
): Omit<Problem, "line" | "column"> {
  const problem = { ...error.asProblem(), source };
  return error.url === documentUrl ? { ...problem, message: error.message } : problem;
}

export function isStandard(href: string, association: Association | undefined): boolean {
  return matchesSchema(association?.type.standsInFor ?? [], href);
}

export const unchecked = (href: string): Omit<Problem, "line" | "column"> => ({
  severity: "warning",
  source: "grammar",
  code: "unchecked",
  message: `The document was not checked against "${href}". Map it to a local file in a catalog.`,
});

/** No publication depends on it, so a project is not at fault for lacking that tool's schema. */
const uncheckedPlugIn = (href: string): Omit<Problem, "line" | "column"> => ({
  ...unchecked(href),
  message: `This plug-in's descriptor is well-formed, but was not checked against "${href}", which comes with the tool that it is for. To have it checked, map that address to the tool's copy in a catalog.`,
});
