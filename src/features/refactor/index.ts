/** The bulk edits that need no script. Each is stated as changes to a file's tree, so it alters nothing else. */
import { isUsualPrefix, XPath, XPathNode } from "../../query/index.ts";
import {
  nameIn,
  type Note,
  PatchError,
  type SourceText,
  TreeChanges,
  treeOf,
  edited,
  messagesAt,
  type Transformed,
} from "../../patch/index.ts";
import { attributeValue } from "../../xml/index.ts";

export interface Field {
  readonly label: string;
  readonly isOptional?: boolean;
  readonly isName?: boolean;
}

export interface Refactoring {
  readonly label: string;
  /** What it must be told, besides which elements it is for. */
  readonly fields: readonly Field[];
  /** Gives a warning, if there is cause for one. `values` are those of the fields. */
  change(changes: TreeChanges, element: XPathNode, values: readonly string[]): string | void;
}

const ATTRIBUTE: Field = { label: "Attribute", isName: true };
const VALUE: Field = { label: "Value", isOptional: true };

const writtenValue = (element: XPathNode, name: string): string | undefined =>
  attributeValue(element.tag!, name.trim());

function belowRoot(element: XPathNode): XPathNode {
  if (!element.parent!.tag)
    throw new PatchError("A document cannot do without its root element.", element.at);
  return element;
}

export const REFACTORINGS: Readonly<Record<string, Refactoring>> = {
  "rename-element": {
    label: "Rename elements",
    fields: [{ label: "New name" }],
    change: (changes, element, [name]) => changes.rename(element, nameIn(element, name!)),
  },
  "wrap-element": {
    label: "Wrap elements",
    fields: [{ label: "Wrap in" }],
    change: (changes, element, [name]) => changes.wrap(element, nameIn(element, name!)),
  },
  "unwrap-element": {
    label: "Unwrap elements",
    fields: [],
    change(changes, element) {
      changes.unwrap(belowRoot(element));
      // One may be a condition, or an id that something links to.
      const lost = element.tag!.attributes.map(({ name, value }) => `${name}="${value}"`);
      if (lost.length > 0) return `The content of \`<${element.name}>\` loses ${lost.join(" ")}.`;
    },
  },
  "delete-element": {
    label: "Delete elements",
    fields: [],
    change: (changes, element) => changes.replace(belowRoot(element), []),
  },
  "add-attribute": {
    label: "Add an attribute",
    fields: [ATTRIBUTE, VALUE],
    change(changes, element, [name, value]) {
      if (writtenValue(element, name!) === undefined)
        changes.setAttribute(element, nameIn(element, name!, true), value!);
    },
  },
  "change-attribute": {
    label: "Change an attribute's value",
    fields: [
      ATTRIBUTE,
      { label: "Old value (empty for any)", isOptional: true },
      { ...VALUE, label: "New value" },
    ],
    change(changes, element, [name, old, value]) {
      const written = writtenValue(element, name!);
      if (written === undefined) return;
      // A list of conditions or classes keeps its other members.
      const members = (): string =>
        written
          .split(" ")
          .map((each) => (each === old ? value : each))
          .filter(Boolean)
          .join(" ");
      const isWhole = !old || written === old;
      if (isWhole || written.split(" ").includes(old))
        changes.setAttribute(element, nameIn(element, name!, true), isWhole ? value! : members());
    },
  },
  "rename-attribute": {
    label: "Rename an attribute",
    fields: [ATTRIBUTE, { label: "New name", isName: true }],
    change(changes, element, [name, newName]) {
      const written = writtenValue(element, name!);
      if (written === undefined) return;
      if (writtenValue(element, newName!) !== undefined)
        return `\`<${element.name}>\` has \`${newName}\` already, so it was left as it is.`;
      changes.removeAttribute(element, name!.trim());
      changes.setAttribute(element, nameIn(element, newName!, true), written);
    },
  },
  "remove-attribute": {
    label: "Remove an attribute",
    fields: [ATTRIBUTE],
    change: (changes, element, [name]) => changes.removeAttribute(element, name!.trim()),
  },
};

/**
 * `target` names the elements: by a name, or by an XPath such as `note[@type = "tip"]`, which is looked for at any depth.
 * A name with no prefix is in the root's default namespace. Throws an `XPathError` or an `XmlError`.
 */
export function refactor(
  source: SourceText,
  refactoring: Refactoring,
  target: string,
  values: readonly string[],
): Transformed {
  const document = treeOf(source);
  const scope = document.children.find(({ tag }) => tag)?.scope ?? {};
  // A prefix that this file does not declare may be another file's, and finds nothing here.
  const namespaceOf = (prefix: string): string | undefined =>
    scope[prefix] ?? (prefix && !isUsualPrefix(prefix) ? `urn:absent:${prefix}` : undefined);
  const found = new XPath(target.trim().startsWith("/") ? target : `//(${target})`, { namespaceOf }).evaluate(
    document,
  );
  const elements = found.filter((item) => item instanceof XPathNode && item.tag) as XPathNode[];
  if (elements.length === 0)
    return { url: source.url, source: source.text, result: source, further: [], messages: [] };

  // People who know XPath write an attribute as `@name`.
  const given = values.map((value, index) =>
    refactoring.fields[index]?.isName ? value.replace(/^\s*@/, "") : value,
  );
  const warnings: Note[] = [];
  const result = edited(source, () => {
    const changes = new TreeChanges(document);
    for (const element of elements) {
      const message = refactoring.change(changes, element, given);
      if (message) warnings.push({ at: element.at, message });
    }
    return changes;
  });
  return { ...result, messages: [...messagesAt(source, warnings, "warning"), ...result.messages] };
}
