import { pathToFileURL } from "node:url";
import { openProject } from "../../src/node/index.ts";
import { runJob } from "../../src/node/xslt/index.ts";

export const stylesheet = (body, version = "3.0", attributes = "") =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}>\n${body}\n</xsl:stylesheet>`;

export const IDENTITY = `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

export const urlOf = (path) => pathToFileURL(path).href;

/** Runs `project/script.xsl` or `.xq` on `project/doc.xml`. */
export async function run(at, job = {}, options = {}) {
  const project = await openProject(at("project"), { author: "" });
  const language = job.language ?? "xslt";
  const script = { url: urlOf(at(`project/script.${language === "xslt" ? "xsl" : "xq"}`)) };
  const sources = [{ url: urlOf(at("project/doc.xml")) }];
  return (await runJob(project, { language, script, sources, mode: "output", ...job }, options))[0];
}
