/** Inserts MathML, and replaces a formula or a drawing with an edited one. */
import { Fragment, type Node } from "prosemirror-model";
import {
  type Action,
  type Edit,
  editAction,
  MATHML,
  pictureKind,
  placeInOrAmongLines,
  refuse,
} from "../../edit/index.ts";
import { type Cursor, dropRepeatedNamespaces, isElement, standaloneXml, tagOf } from "../../model/index.ts";

export interface FormulaVocabulary {
  /** The prefix that the vocabulary's grammars expect on MathML. */
  readonly prefix: string;

  write(math: string, isBlock: boolean): string;
}

/** The formula or drawing that is selected, alone or in its wrappers, or that the caret is in. */
export function formulaAt(edit: Edit): Cursor | undefined {
  const { from, to } = edit.selection;
  const { after, parent } = edit.at(from);
  let node: Cursor | undefined = after?.end === to ? after : parent;
  const around = [...node.ancestry()].findLast(pictureKind);
  while (!around && node && !pictureKind(node))
    node = node.node.childCount === 1 ? node.firstChild : undefined;
  return around ?? node;
}

/** The one element that `xml` is, with `prefix` on the names of its namespace. */
function read(edit: Edit, xml: unknown, namespace: string, prefix: string): Node {
  const { parent } = edit.caret;
  const source = String(xml ?? "")
    .replace(/^\s*<\?xml[^>]*>/, "")
    .trim();
  // MathML copied from a web page has no namespace.
  const declared = /^<[^\s:/>]+(?![^>]*\sxmlns\s*=)[\s/>]/.test(source)
    ? source.replace(/^<[^\s/>]+/, `$& xmlns="${namespace}"`)
    : source;
  const [element, ...others] = edit.parse(declared, parent).content.filter(isElement);
  if (
    !element ||
    others.length > 0 ||
    tagOf(element).namespace !== namespace ||
    !pictureKind(parent.holding(Fragment.from(element)).firstChild!)
  )
    refuse(`This must be one \`${namespace === MATHML ? "math" : "svg"}\` element.`);
  const written = tagOf(element).prefix;
  if (written === prefix) return element;
  const [from, to] = [written, prefix].map((each) => each && `${each}:`);
  const renamed = standaloneXml(element)
    .replace(new RegExp(`(</?)${from}(?=[\\w.-]+[\\s/>])`, "g"), `$1${to}`)
    .replaceAll(
      new RegExp(`\\sxmlns${written && `:${written}`}\\s*=(?=\\s*.${namespace})`, "g"),
      ` xmlns${prefix && `:${prefix}`}=`,
    );
  return edit.parse(renamed, parent).firstChild!;
}

export const FORMULA_ACTIONS: readonly Action[] = [
  editAction({ id: "equation.insert", label: "Insert equation" }, (edit, { xml, block }) => {
    const vocabulary = edit.context.rules.formulas ?? refuse("This kind of document has no equations.");
    const math = standaloneXml(read(edit, xml, MATHML, vocabulary.prefix));
    const forms = {
      block: vocabulary.write(math, true),
      inline: block ? undefined : vocabulary.write(math, false),
    };
    edit.select(placeInOrAmongLines(edit, forms, block === false).end);
  }),
  editAction({ id: "equation.set", label: "Edit equation" }, (edit, { xml }) => {
    const old = formulaAt(edit) ?? refuse("Select an equation or a drawing first.");
    const { scope } = old.parent!;
    const { dtd } = edit.context;
    let content = Fragment.from(read(edit, xml, old.tag.namespace, old.tag.prefix));
    const declaresOwn = old.tag.attributes.some(({ name }) => /^xmlns(:|$)/.test(name));
    if (!declaresOwn) content = dropRepeatedNamespaces(content, scope, dtd);
    const size = edit.insert(old.end, content) - old.end;
    edit.remove(old.pos, old.end);
    edit.select(old.pos, old.pos + size);
  }),
];
