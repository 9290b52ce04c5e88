/** A project on the disk, with no catalog, to check and publish. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { presentationOf, ProjectCheck, projectReferences, SchemaStore } from "../../src/framework/index.ts";
import { openDocument } from "../../src/index.ts";
import { openProject } from "../../src/node/index.ts";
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
    /** The first file with all that it uses, as `validate` checks a map. */
    async checkAll() {
      const { load } = await openProject(at(first));
      const sources = { load, store: new SchemaStore(load) };
      const url = pathToFileURL(at(first)).href;
      const check = await ProjectCheck.ofRoot(projectReferences(load, sources.store), url, sources);
      return messages((await Promise.all(check.files.map((file) => check.problemsOf(file)))).flat());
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
