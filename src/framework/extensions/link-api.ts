/**
 * A user's module runs from the text that was trusted, so it has no file from which to resolve a package. Its
 * import of `tagwright/framework` is pointed at a stand-in, which exports the running editor's own names.
 */

const IMPORT_OF_API = /(?<=\b(?:from|import)\s*\(?\s*)(["'])tagwright\/framework\1/g;

let standIn: Promise<string> | undefined;

/** Every line keeps its number, for the messages that name one. */
export async function withApiLinked(source: string): Promise<string> {
  if (!source.includes("tagwright/framework")) return source;
  return source.replace(IMPORT_OF_API, JSON.stringify(await (standIn ??= urlOfStandIn())));
}

async function urlOfStandIn(): Promise<string> {
  // A page may hold two copies of the editor.
  const [api, key] = [await import("../api.ts"), `tagwright/framework ${Math.random()}`];
  Reflect.set(globalThis, Symbol.for(key), api);
  return urlOfScript(`export const { ${Object.keys(api).join()} } = globalThis[Symbol.for("${key}")];`);
}

/** Node imports no blob, and a page's policy allows no data. */
export const urlOfScript = (source: string): string =>
  "process" in globalThis
    ? `data:text/javascript,${encodeURIComponent(source)}`
    : URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
