import { type Grammar, loadSchema, loadXsdGrammar, type Schema } from "../grammar/index.ts";
import { compileSchematron, type Schematron } from "../rules/index.ts";
import { type LoadResource, ResourceError, type ResourceRequest } from "../xml/index.ts";
import { withBuiltIns } from "./built-in.ts";

/** A schema to use, whatever the document names. Rules alone leave the document its own grammar. */
export interface GivenSchema {
  readonly grammar: Grammar | undefined;
  readonly schematron: Schematron | undefined;
}

/** Compiles each schema once, however many documents name it. Its methods reject with a `GrammarError`. */
export class SchemaStore {
  private readonly schemas = new Map<string, Promise<Schema>>();
  private readonly places = new Map<string, Promise<string | undefined>>();
  private readonly rules = new WeakMap<Schema, Map<string, Promise<Schematron>>>();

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
    const read = (): Promise<Schema> => loadSchema(request, this.load);
    return url === undefined ? read() : once(this.schemas, url, read);
  }

  async given(request: ResourceRequest): Promise<GivenSchema> {
    const schema = await this.schema(request);
    return { grammar: schema.grammar, schematron: await this.schematron(schema) };
  }

  /** The files that `xsi:schemaLocation` names, as one schema. */
  async xsd(locations: readonly string[], base: string): Promise<Schema> {
    const urls = await Promise.all(locations.map((href) => this.locate({ href, base })));
    const asSchema = (grammar: Grammar): Schema => ({ grammar, schematron: grammar.schematron });
    const read = (): Promise<Schema> => loadXsdGrammar(locations, base, this.load).then(asSchema);
    const key = urls.map((url, index) => url ?? locations[index]).join(" ");
    return urls[0] === undefined ? read() : once(this.schemas, key, read);
  }

  /** The rules that a schema consists of or embeds, if any. */
  async schematron(schema: Schema, phase?: string): Promise<Schematron | undefined> {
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
