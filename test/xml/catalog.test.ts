import { expect, test } from "vitest";
import { loadCatalogs } from "../../src/xml/index.ts";
import { DOCUMENT_URL, memoryFiles } from "./helpers.ts";

const catalogOf = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

const load = memoryFiles({
  "catalog.xml": catalogOf(`
    <public publicId="-//A//DTD One//EN" uri="one.dtd"/>
    <system systemId="http://x/my file.dtd" uri="system.dtd"/>
    <uri name="urn:schema" uri="schema.rng"/>
    <rewriteSystem systemIdStartString="http://x/" rewritePrefix="short/"/>
    <rewriteSystem systemIdStartString="http://x/long/" rewritePrefix="long/"/>
    <rewriteURI uriStartString="urn:files:" rewritePrefix="files/"/>
    <systemSuffix systemIdSuffix="/end.dtd" uri="suffix.dtd"/>
    <uriSuffix uriSuffix="end.xsd" uri="suffix.xsd"/>
    <group xml:base="group/" prefer="system"><public publicId="shy" uri="shy.dtd"/></group>
    <other xmlns="urn:other"><public publicId="foreign" uri="foreign.dtd"/></other>
    <delegatePublic publicIdStartString="-//D//" catalog="delegate.xml"/>
    <delegateSystem systemIdStartString="http://d/" catalog="delegate.xml"/>
    <delegateURI uriStartString="urn:d:" catalog="delegate.xml"/>
    <nextCatalog catalog="absent.xml"/><nextCatalog catalog="broken.xml"/><nextCatalog catalog="next/c.xml"/>`),
  "delegate.xml": catalogOf(
    `<public publicId="-//D//1" uri="d1"/><system systemId="http://d/2" uri="d2"/><uri name="urn:d:3" uri="d3"/>`,
  ),
  "broken.xml": "<catalog",
  "next/c.xml": catalogOf(
    `<public publicId="next" uri="n.dtd"/><public publicId="-//D//4" uri="d4"/><nextCatalog catalog="../catalog.xml"/>`,
  ),
});
const readUrl = async (href) => (await load({ href, base: DOCUMENT_URL })).bytes;
const catalog = await loadCatalogs(["file:///project/catalog.xml"], readUrl);

test.each([
  [{ publicId: " -//A//DTD\n One//EN", href: "any.dtd" }, "one.dtd"],
  [{ publicId: "-//A//DTD One//EN", href: "http://x/my%20file.dtd" }, "system.dtd"],
  [{ href: "urn:publicid:-:A:DTD+One:EN" }, "one.dtd"],
  [{ href: "urn:schema" }, "schema.rng"],
  [{ href: "http://x/long/a/b.dtd" }, "long/a/b.dtd"],
  [{ href: "urn:files:a.rng" }, "files/a.rng"],
  [{ href: "http://y/end.dtd" }, "suffix.dtd"],
  [{ href: "http://y/end.xsd" }, "suffix.xsd"],
  [{ publicId: "shy" }, "group/shy.dtd"],
  [{ publicId: "-//D//1", href: "any.dtd" }, "d1"],
  [{ href: "http://d/2" }, "d2"],
  [{ href: "urn:d:3" }, "d3"],
  [{ publicId: "next", href: "any.dtd" }, "next/n.dtd"],
])("%j resolves to %s", (request, path) => {
  expect(catalog.resolve(request)).toBe(`file:///project/${path}`);
});

test.each([
  { href: "unknown.dtd" },
  { publicId: "shy", href: "any.dtd" },
  { publicId: "foreign" },
  { publicId: "-//D//4" },
  { href: "http://x/../secret" },
  { href: "http://x/%2e%2E/secret" },
  { href: "http://x/..%2fsecret" },
  { href: "http://x/..\\secret" },
])("%j does not resolve", (request) => {
  expect(catalog.resolve(request)).toBeUndefined();
});

test("a broken catalog that was asked for by name is an error", async () => {
  await expect(loadCatalogs(["file:///project/broken.xml"], readUrl)).rejects.toMatchObject({
    url: "file:///project/broken.xml",
  });
});
