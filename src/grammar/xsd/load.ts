import {
  childrenOf,
  collapseWhitespace,
  type LoadResource,
  parseTree,
  type Place,
  type TreeElement,
  treeText,
  XML_NAMESPACE,
} from "../../xml/index.ts";
import { GrammarError, type GrammarSource, readSource, schematronIn } from "../source.ts";
import { Definitions } from "./definitions.ts";
import { fail, required, type SchemaDocument, type SchemaNode, token, XSD_NAMESPACE } from "./schema-node.ts";
import { checkSyntax } from "./syntax.ts";
import { XML_ATTRIBUTES_SCHEMA, XML_ATTRIBUTES_URL } from "./xml-attributes.ts";
import type { CompileTest } from "./xpath.ts";

/** Ends a chain of includes whose URLs never repeat. */
const MAX_FILES = 2000;

/** Reads these schema files and all that they include, import and redefine. */
export async function loadDefinitions(
  roots: readonly TreeElement[],
  load: LoadResource,
  compileTest: CompileTest | undefined,
): Promise<{ definitions: Definitions; schematron: TreeElement[] }> {
  const loader = new Loader(load, compileTest);
  for (const root of roots) await loader.addEntry(expectSchema(root));
  // Last, so that a schema's own copy wins.
  await loader.addEntry(await parseTree(XML_ATTRIBUTES_SCHEMA, { url: XML_ATTRIBUTES_URL, load }));
  for (const node of loader.redefinitions) loader.definitions.redefine(node);
  return { definitions: loader.definitions, schematron: loader.schematron };
}

class Loader {
  readonly definitions = new Definitions();
  /** Innermost first, so that one can redefine another. */
  readonly redefinitions: SchemaNode[] = [];
  readonly schematron: TreeElement[] = [];

  private readonly trees = new Map<string, TreeElement>();
  private readonly added = new Set<string>();

  constructor(
    private readonly load: LoadResource,
    private readonly compileTest: CompileTest | undefined,
  ) {}

  /** A file that was asked for or imported, and so keeps its own namespace. */
  addEntry(tree: TreeElement): Promise<void> {
    return this.add(tree, ownNamespace(tree), tree.url);
  }

  private async add(tree: TreeElement, targetNamespace: string, entryUrl: string): Promise<void> {
    const key = `${targetNamespace} ${tree.url}`;
    if (this.added.has(key)) return;
    this.added.add(key);
    const chameleon = ownNamespace(tree) !== targetNamespace;
    const schema = toNode(tree, undefined, {
      targetNamespace,
      chameleon,
      settings: attributesOf(tree),
      compileTest: this.compileTest,
    });
    checkSyntax(schema);
    this.schematron.push(...schematronIn(tree));
    for (const node of schema.children) {
      if (node.name === "import") await this.import(node);
      else if (["include", "redefine", "override"].includes(node.name)) await this.include(node, entryUrl);
      else this.definitions.add(node, entryUrl);
    }
  }

  private async include(node: SchemaNode, entryUrl: string): Promise<void> {
    const found = await this.find(node, required(node, "schemaLocation").trim());
    if (found instanceof GrammarError) throw found;
    if (ownNamespace(found) !== "") expectNamespace(node, found, node.file.targetNamespace);
    await this.add(found, node.file.targetNamespace, entryUrl);
    this.redefinitions.push(...node.children);
  }

  private async import(node: SchemaNode): Promise<void> {
    const namespace = token(node, "namespace") ?? "";
    const location = token(node, "schemaLocation");
    // With no location, only a catalog can say where the namespace's schema is.
    const href = location ?? namespace;
    if (href === "" || (namespace === XML_NAMESPACE && /^https?:/.test(href))) return;
    const found = await this.find(node, href);
    if (found instanceof GrammarError) {
      this.definitions.failedImports.set(namespace, found);
      return;
    }
    expectNamespace(node, found, namespace);
    await this.addEntry(found);
  }

  /** A file that cannot be had is returned as an error; one that is broken throws. */
  private async find(node: SchemaNode, href: string): Promise<TreeElement | GrammarError> {
    let source: GrammarSource;
    try {
      source = await readSource({ href, base: node.place.url }, this.load, node.place);
    } catch (error) {
      if (error instanceof GrammarError) return error;
      throw error;
    }
    const { url, text } = source;
    if (!this.trees.has(url))
      this.trees.set(url, expectSchema(await parseTree(text, { url, load: this.load })));
    if (this.trees.size > MAX_FILES) fail(node, `The schema has more files than the limit of ${MAX_FILES}.`);
    return this.trees.get(url)!;
  }
}

export function isXsd({ tag }: TreeElement): boolean {
  return tag.namespace === XSD_NAMESPACE && tag.localName === "schema";
}

function expectSchema(tree: TreeElement): TreeElement {
  if (isXsd(tree)) return tree;
  throw new GrammarError(`This is not an XML Schema: its root must be "schema" in ${XSD_NAMESPACE}.`, tree);
}

function expectNamespace(node: SchemaNode, tree: TreeElement, expected: string): void {
  const actual = ownNamespace(tree);
  const describe = (namespace: string): string =>
    namespace === "" ? "no namespace" : `the namespace ${namespace}`;
  if (actual !== expected) {
    fail(
      node,
      `This ${node.name} expects ${describe(expected)}, but ${tree.url} defines ${describe(actual)}.`,
    );
  }
}

function ownNamespace(schema: TreeElement): string {
  return attributesOf(schema).get("targetNamespace")?.trim() ?? "";
}

function attributesOf({ tag }: TreeElement): Map<string, string> {
  return new Map(
    tag.attributes.filter(({ namespace }) => namespace === "").map(({ name, value }) => [name, value]),
  );
}

const VERSIONING = "http://www.w3.org/2007/XMLSchema-versioning";
const VERSION = 1.1;

/** A schema may give a part in two forms, for processors of each version. */
function isForThisVersion({ tag }: TreeElement): boolean {
  return tag.attributes.every(({ namespace, localName, value }) => {
    if (namespace !== VERSIONING) return true;
    return localName === "minVersion"
      ? Number(value) <= VERSION
      : localName !== "maxVersion" || Number(value) > VERSION;
  });
}

function toNode(tree: TreeElement, parent: SchemaNode | undefined, file: SchemaDocument): SchemaNode {
  const place: Place = { url: tree.url, line: tree.line, column: tree.column };
  const { name, localName, namespace } = tree.tag;
  if (namespace !== XSD_NAMESPACE)
    throw new GrammarError(`"${name}" is not an element of XML Schema.`, place);
  const isAnnotation = ({ tag }: TreeElement): boolean => tag.localName === "annotation";
  const notes = childrenOf(tree)
    .filter(isAnnotation)
    .flatMap((each) => childrenOf(each))
    .filter(({ tag }) => tag.localName === "documentation");
  // Xerces and Saxon each have an attribute for an assertion's message.
  const message = tree.tag.attributes.find((each) => each.namespace && each.localName === "message")?.value;
  const documentation = collapseWhitespace(message ?? notes.map(treeText).join(" ")) || undefined;
  const children: SchemaNode[] = [];
  const node = {
    name: localName,
    attributes: attributesOf(tree),
    children,
    parent,
    scope: tree.scope,
    documentation,
    file,
    place,
  };
  for (const child of childrenOf(tree))
    if (!isAnnotation(child) && isForThisVersion(child)) children.push(toNode(child, node, file));
  return node;
}
