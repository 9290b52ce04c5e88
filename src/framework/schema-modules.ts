/** Lets a user's own schema build on a standard's modules where no file of them is at hand. */
import { cached, cachedLoad } from "../base/index.ts";
import { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS, BUILT_IN_GRAMMARS, builtInUrl } from "./built-in.ts";

const wrappers = new WeakMap<LoadResource, LoadResource>();
const written = new Map<string, Promise<Resource | undefined>>();

/** The same loader each time, since what has been parsed is kept by loader. */
export function withSchemaModules(load: LoadResource): LoadResource {
  return cached(wrappers, load, () => async (request) => {
    try {
      return await load(request);
    } catch (error) {
      const key = `${request.publicId} ${request.href}`;
      const module = error instanceof ResourceError && (await cachedLoad(written, key, () => write(request)));
      if (module) return module;
      throw error;
    }
  });
}

async function write(request: ResourceRequest): Promise<Resource | undefined> {
  for (const serve of new Set(BUILT_IN_FRAMEWORKS.flatMap(({ schemaModule }) => schemaModule ?? []))) {
    const module = await serve(request, (path) => BUILT_IN_GRAMMARS.definitions(builtInUrl(path)));
    if (module) return { url: builtInUrl(module.name), bytes: new TextEncoder().encode(module.text) };
  }
  return undefined;
}
