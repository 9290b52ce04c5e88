import { parseDocument, projectReferences } from "../../src/framework/index.ts";
import { applyUpdate, expandedXml } from "../../src/assembly/index.ts";
import { ResourceError } from "../../src/xml/index.ts";

export const url = (path) => new URL(path, "file:///project/").href;
export const pathOf = (address) => decodeURIComponent(address.replace(url(""), ""));

export { docbook, keyword, map, topic } from "./documents.ts";

/** A project in memory. `reads` lists every file that was asked for, DTDs aside. */
export function project(files) {
  const reads = [];
  const bytesOf = (content) => (typeof content === "string" ? new TextEncoder().encode(content) : content);
  async function load({ href, base }) {
    const address = new URL(href, base).href.replace(/#.*/, "");
    const path = pathOf(address);
    if (address.startsWith("file:") && !path.endsWith(".dtd")) reads.push(path);
    if (!Object.hasOwn(files, path)) throw new ResourceError("missing", `${href} was not found.`);
    return { url: address, bytes: bytesOf(files[path]) };
  }
  const references = projectReferences(load);
  const open = (root, conditions?) => references.publication(url(root), conditions);
  return {
    files,
    reads,
    load,
    references,
    open,
    urls: Object.keys(files).map(url),
    edit: (path) => parseDocument(files[path], { url: url(path), load }),
    problems: async (root) =>
      (await (await open(root)).check()).map((each) => `${pathOf(each.url)}: ${each.message}`),
    /** The expanded XML, without namespace declarations; for a topic, only what is in its body. */
    async expanded(root, path = root, { scope, conditions } = {} as Record<string, never>) {
      const { content } = await (await open(root, conditions)).expand(url(path), scope);
      return expandedXml(content).replace(/ xmlns(:\w+)?="[^"]*"|^.*?<body>|<\/body>.*$/gs, "");
    },
    /** The files that a plan changes, as they would be. */
    applied: (plan) =>
      Object.fromEntries(
        plan.files.map((update) => [
          pathOf(update.url),
          new TextDecoder().decode(applyUpdate(bytesOf(files[pathOf(update.url)]), update)),
        ]),
      ),
  };
}
