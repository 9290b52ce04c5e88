import { type Grammar, GrammarError, type Schema } from "../grammar/index.ts";
import { compileSchemaTest } from "../query/index.ts";
import { compileNvdl, compileSchematron, type Nvdl, type Rules } from "../rules/index.ts";
import { type LoadResource, ResourceError, type ResourceRequest } from "../xml/index.ts";
import { withBuiltIns } from "./built-in.ts";
import { withSchemaModules } from "./schema-modules.ts";

/** A schema to use, whatever the document names. Rules alone leave the document its own grammar. */
export interface GivenSchema {
  readonly grammar: Grammar | undefined;
  readonly schematron: Rules | undefined;
  readonly nvdl?: Nvdl;
}

/** Compiles each schema once, however many documents name it. Its methods reject with a `GrammarError`. */
export class SchemaStore {
  private readonly schemas = new Map<string, Promise<Schema>>();
  private readonly scripts = new Map<string, Promise<Nvdl>>();
  private readonly places = new Map<string, Promise<string | undefined>>();
  private readonly rules = new WeakMap<Schema, Map<string, Promise<Rules>>>();

  readonly load: LoadResource;

  constructor(load: LoadResource) {
    this.load = withBuiltIns(load);
  }

  /** Where the catalogs and the base lead; undefined if nothing can be read there. */
  locate(request: ResourceRequest): Promise<string | undefined> {
    const { href, base, publicId } = request;
    const address = URL.canParse(href, base) ? new URL(href, base).href : base;
    return once(this.places, JSON.stringify([href, address, publicId]), async () => {
      try {
        return (await this.load(request)).url;
      } catch (error) {
        if (error instanceof ResourceError) return undefined;
        throw error;
      }
    });
  }

  async schema(request: ResourceRequest): Promise<Schema> {
    const url = await this.locate(request);
    const read = async (): Promise<Schema> =>
      (await import("../grammar/load.ts")).loadSchema(
        request,
        withSchemaModules(this.load),
        compileSchemaTest,
      );
    return url === undefined ? read() : once(this.schemas, url, read);
  }

  async given(request: ResourceRequest): Promise<GivenSchema> {
    const schema = await this.schema(request);
    return {
      grammar: schema.grammar,
      schematron: await this.schematron(schema),
      nvdl: await this.nvdl(schema),
    };
  }

  /** What a schema compiles to if it is an NVDL script. */
  async nvdl({ nvdl: root }: Schema): Promise<Nvdl | undefined> {
    const named = async (request: ResourceRequest): Promise<GivenSchema> => {
      if ((await this.schema(request)).nvdl)
        throw new GrammarError(`"${request.href}" is an NVDL script too. Name its schemas instead.`, root!);
      return this.given(request);
    };
    return root && once(this.scripts, root.url, () => compileNvdl(root, this.load, named));
  }

  /** The files that `xsi:schemaLocation` names, as one schema. */
  async xsd(locations: readonly string[], base: string): Promise<Schema> {
    const urls = await Promise.all(locations.map((href) => this.locate({ href, base })));
    const asSchema = (grammar: Grammar): Schema => ({ grammar, schematron: grammar.schematron });
    const read = async (): Promise<Schema> =>
      (await import("../grammar/xsd/compile.ts"))
        .loadXsdGrammar(locations, base, this.load, compileSchemaTest)
        .then(asSchema);
    const key = urls.map((url, index) => url ?? locations[index]).join(" ");
    return urls[0] === undefined ? read() : once(this.schemas, key, read);
  }

  /** The rules that a schema consists of or embeds, if any. */
  async schematron(schema: Schema, phase?: string): Promise<Rules | undefined> {
    if (schema.schematron.length === 0) return undefined;
    const byPhase = this.rules.get(schema) ?? new Map();
    this.rules.set(schema, byPhase);
    return once(byPhase, phase ?? "", () => compileSchematron(schema.schematron, this.load, phase));
  }
}

function once<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
