import { importFile } from "../../src/convert/index.ts";
import { pathOf, project, url } from "../references/support.ts";

/** Imports `name` from a project in memory. `texts` has the new XML files, without their prolog and layout. */
export async function imported(name, content, { to = "dita", output = "out/", files = {}, ...options } = {}) {
  const { load } = project(files);
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const exists = (address) => pathOf(address) in files;
  const result = await importFile({
    url: url(name),
    bytes,
    to,
    output: url(output),
    load,
    exists,
    ...options,
  });
  const written = Object.fromEntries(result.files.map((file) => [pathOf(file.url), file.bytes]));
  const texts = Object.fromEntries(
    Object.entries(written)
      .filter(([path]) => /\.(dita|ditamap|xml)$/.test(path))
      .map(([path, bytes]) => [
        path,
        new TextDecoder().decode(bytes).replace(/^(<[?!].*\n)+|(?<=>)\n *(?=<)|\n$/g, ""),
      ]),
  );
  return { written, texts, report: result.report };
}

/** The body of the one topic that it makes. */
export async function bodyOf(name, content, options = {}) {
  const { texts } = await imported(name, content, { output: "a.dita", ...options });
  return /<body>([^]*)<\/body>/.exec(texts["a.dita"])[1];
}
