/**
 * NVDL cuts a document into sections where the namespace changes. Its script says of each whether it starts a
 * fragment for some schema, is attached to the fragment around it, or is left out. Each fragment is then sent to
 * its schema as a document of its own, with its nodes at the positions that they have in the whole.
 */
import { type Grammar, type GrammarProblem, Validator } from "../../grammar/index.ts";
import { NODE_TYPE, type XPathNode } from "../../query/index.ts";
import {
  type Attribute,
  IGNORING_SINK,
  parseStartTag,
  type StartTag,
  XMLNS_NAMESPACE,
  type XmlSink,
} from "../../xml/index.ts";
import { type Checking, DocumentCheck, type Rules } from "../document-check.ts";
import type { Session } from "../scope.ts";
import type { Action, Mode, Schemas, Script } from "./script.ts";

const INSTANCE = "http://purl.oclc.org/dsdl/nvdl/ns/instance/1.0";

function madeTag(name: string, attributes: readonly Attribute[]): StartTag {
  const tag = parseStartTag(`<${name} xmlns="${INSTANCE}">`, {});
  return { ...tag, attributes };
}

const plain = (name: string, value: string): Attribute => ({
  name,
  localName: name,
  prefix: "",
  namespace: "",
  value,
});

export class Nvdl implements Rules {
  constructor(private readonly script: Script) {}

  /** The grammar that judges a root in this namespace, to guide editing by. */
  grammarFor(namespace: string): Grammar | undefined {
    return this.script.start.actionsFor("elements", namespace).find(({ schemas }) => schemas?.grammar)
      ?.schemas!.grammar;
  }

  *check(document: XPathNode, session: Session): Checking<GrammarProblem[]> {
    const dispatch = new Dispatch(this.script, session);
    for (const root of document.children)
      if (root.tag) yield* dispatch.section(root, this.script.start, IGNORING_SINK);
    return dispatch.problems;
  }
}

/** One action on one section. */
interface Pass {
  readonly action: Action;
  /** The mode in which the action was chosen. */
  readonly mode: Mode;
  /** Takes the section's own nodes. */
  readonly sink: XmlSink;
  /** What the sections inside it are attached to. */
  readonly fragment: XmlSink;
}

class Dispatch {
  problems: GrammarProblem[] = [];
  /** A section is reached once for each action on the section around it. What starts a fragment is done only once. */
  private readonly done = new Map<XPathNode, Set<Action>>();

  constructor(
    private readonly script: Script,
    private readonly session: Session,
  ) {}

  *section(root: XPathNode, mode: Mode, outer: XmlSink): Checking<void> {
    const { namespace, localName, name } = root.xmlName;
    for (const action of mode.actionsFor("elements", namespace)) {
      const walk = (sink: XmlSink, fragment = sink): Checking<void> =>
        this.walk(root, [], { action, mode, sink, fragment });
      if (action.kind === "attachPlaceholder")
        send(outer, madeTag("placeholder", [plain("ns", namespace), plain("localName", localName)]), root);
      if (action.kind === "attach") yield* walk(outer);
      else if (action.kind === "unwrap") yield* walk(IGNORING_SINK, outer);
      else if (!this.isFirst(root, action)) continue;
      else if (action.schemas) yield* this.validate(action.schemas, root, walk);
      else {
        if (action.kind === "reject") this.reject(root, action, `\`${name}\``, namespace);
        yield* walk(IGNORING_SINK);
      }
    }
  }

  private *walk(element: XPathNode, outerPath: readonly string[], pass: Pass): Checking<void> {
    const { sink, fragment } = pass;
    const path = [...outerPath, element.localName];
    const mode = pass.action.modeAt(path) ?? pass.mode;
    sink.startElement(yield* this.withAttachedAttributes(element, mode), element.scope, element.at);
    for (const child of element.children) {
      const { tag, nodeType, text, at } = child;
      if (tag)
        yield* this.startsSection(tag, element.tag!)
          ? this.section(child, mode, fragment)
          : this.walk(child, path, pass);
      else if (nodeType === NODE_TYPE.text) sink.text(text, at);
      else if (nodeType === NODE_TYPE.comment) sink.comment(text, at);
      else sink.instruction(child.name, " ", text, at);
    }
    sink.endElement("", element.at);
    yield;
  }

  private startsSection({ namespace, localName }: StartTag, parent: StartTag): boolean {
    const triggers = ({ names, ...trigger }: Script["triggers"][number]): boolean =>
      trigger.namespace === namespace && names.includes(localName) && !names.includes(parent.localName);
    return namespace !== parent.namespace || this.script.triggers.some(triggers);
  }

  /** The attributes of each namespace are a section too. */
  private *withAttachedAttributes(element: XPathNode, mode: Mode): Checking<StartTag> {
    const tag = element.tag!;
    const detached = new Set<string>();
    for (const namespace of new Set(tag.attributes.map((each) => each.namespace))) {
      if (namespace === XMLNS_NAMESPACE) continue;
      const actions = mode.actionsFor("attributes", namespace);
      const attributes = tag.attributes.filter((each) => each.namespace === namespace);
      if (!actions.some(({ kind }) => kind === "attach")) detached.add(namespace);
      for (const action of actions) {
        if (action.kind === "reject")
          this.reject(element, action, `The attribute \`${attributes[0]!.name}\``, namespace);
        if (action.schemas)
          yield* this.validate(
            action.schemas,
            element,
            (sink) => void send(sink, { ...tag, attributes }, element),
          );
      }
    }
    return detached.size === 0
      ? tag
      : { ...tag, attributes: tag.attributes.filter(({ namespace }) => !detached.has(namespace)) };
  }

  private *validate(
    { grammar, schematron }: Schemas,
    { tree }: XPathNode,
    feed: (sink: XmlSink) => Checking<void> | undefined,
  ): Checking<void> {
    const context = {
      url: tree.url,
      attributeDefaults: (tag: StartTag) => grammar?.attributeDefaults(tag) ?? [],
      files: this.session.files,
    };
    const check = new DocumentCheck(
      grammar ? [new Validator(grammar)] : [],
      schematron ? [schematron] : [],
      context,
    );
    yield* feed(check.sink) ?? [];
    const found = yield* check.finish();
    if (found.length > 0) this.problems = this.problems.concat(found);
  }

  private isFirst(root: XPathNode, action: Action): boolean {
    const actions = this.done.get(root) ?? new Set();
    this.done.set(root, actions);
    return actions.size < actions.add(action).size;
  }

  private reject({ at }: XPathNode, { message }: Action, what: string, namespace: string): void {
    const why =
      message?.trim() ??
      `${what} is not allowed here: the schema rejects ${namespace ? `the namespace ${namespace}` : "what has no namespace"}.`;
    this.problems.push({
      at,
      severity: "error",
      source: "grammar",
      code: "rejected-namespace",
      message: why,
    });
  }
}

/** An empty element, at the place of another. */
function send(sink: XmlSink, tag: StartTag, { scope, at }: XPathNode): void {
  sink.startElement(tag, scope, at);
  sink.endElement("", at);
}
