/** A project on the disk, with no catalog, to check and publish. */
import { readFileSync } from "node:fs";
import { presentationOf } from "../../src/framework/index.ts";
import { openDocument } from "../../src/index.ts";
import { folderWith } from "../node/support.ts";
import { pagesOfSite, publishFile } from "../publish/support.ts";

export function project(files) {
  const at = folderWith({ "tagwright.json": "{}", ...files });
  const first = Object.keys(files)[0];
  const messages = (problems) => problems.map(({ severity, message }) => `${severity}: ${message}`);
  return {
    at,
    async check(path = first) {
      const doc = await openDocument(at(path));
      return { type: presentationOf(doc).typeName, problems: messages(await doc.validate()) };
    },
    async page(request = {}) {
      const problems = messages(
        await publishFile(at(first), { to: "html", output: at("out.html"), ...request }),
      );
      return { html: readFileSync(at("out.html"), "utf8").replace(/<head>[^]*<\/head>/, ""), problems };
    },
    async site(request = {}) {
      const problems = messages(await publishFile(at(first), { to: "html", output: at("site"), ...request }));
      return { pages: pagesOfSite(at("site")), problems };
    },
  };
}
