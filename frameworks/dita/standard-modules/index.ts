/**
 * The standard's modules, for a team's own shells, constraints and specialisations. Those name modules by
 * public identifier or URN, and build on the names that the standard has each one define. Our grammar is
 * written under the same names, so a module is made from it when it is asked for: `module.ts` takes the
 * definitions of a few files apart, and `dtd.ts` or `relax-ng.ts` writes them out.
 */
import type { FrameworkExtensions } from "tagwright/framework";
import { type Entry, entryFor, type Wanted } from "./catalog.ts";
import * as dtd from "./dtd.ts";
import { Module } from "./module.ts";
import * as relaxNg from "./relax-ng.ts";

type Serve = NonNullable<FrameworkExtensions["schemaModule"]>;
type Read = Parameters<Serve>[1];

export const standardModule: Serve = async (request, read) => {
  const found = entryFor(request);
  if (!found) return undefined;
  const [wanted, entry] = found;
  const extension = wanted.part === "relax-ng" ? "rnc" : wanted.part === "entities" ? "ent" : "mod";
  return {
    name: `dita-${wanted.version}-${entry.file}.${extension}`,
    text: await write(wanted, entry, read),
  };
};

async function write({ version, part }: Wanted, entry: Entry, read: Read): Promise<string> {
  const writer = part === "relax-ng" ? relaxNg : dtd;
  if (entry.kind === "attribute") return writer.attributeDomain(entry.attribute, version);
  const definitions = async (files: readonly string[]): ReturnType<Read> =>
    (await Promise.all(files.map((file) => read(`dita/grammar/${file}.rnc`)))).flat();
  const core = ["core", "topic", "map"].map((name) => `${version === "2.0" ? "2.0/" : ""}modules/${name}`);
  const module = new Module(
    await definitions(entry.grammars),
    await definitions(core),
    entry.kind === "shell",
  );
  if (entry.kind === "constraint") return writer.constraint(module, entry, version);
  return part === "entities" ? dtd.entities(module) : writer.elements(module);
}
