import {
  collapseWhitespace,
  isBlank,
  isTemplateGroup,
  type NamespaceScope,
  type StartTag,
  tokensOf,
  type XmlName,
} from "../xml/index.ts";
import type { ContentState } from "./matcher.ts";
import {
  duplicateId,
  escapedWhitespace,
  incompleteElement,
  missingId,
  notEmpty,
  unexpectedElement,
  unexpectedText,
  type Violation,
} from "./messages.ts";
import type { IdUse } from "./tag-state.ts";

/** Receives what a `ContentCheck` finds. `At` is whatever the caller uses for a position. */
export interface CheckListener<At> {
  problem(violation: Violation, at: At): void;
  id(use: IdUse, at: At): void;
}

/**
 * Checks the children of one element, recovering after each error. The streaming `Validator` keeps a
 * stack of these, and a validator over a tree calls them the same way, so both say the same:
 *
 *     function validate(element, content) {          // memoisable by (element, content, scope)
 *       const check = new ContentCheck(content, element.tag, element.scope, listener);
 *       for (const child of element.children) {
 *         if (child.isText) check.text(child.text, child.at);
 *         else if (child.isElement) {
 *           const inside = check.startChild(child.tag, child.scope, child.at);
 *           check.endChild(child.tag, validate(child, inside));
 *         } else check.markup(child.at);
 *       }
 *       return check.end(element.at);
 *     }
 *
 * For the document itself, give `grammar.start` and no name. Between children, `state` is all there
 * is to a check, so a new one can resume from it. Pass the ids to an `IdCheck`.
 */
export class ContentCheck<At> {
  /** The text since the last tag, kept only where its value matters. */
  private typedText = "";
  private typedTextAt: At | undefined;
  private hasReportedText = false;
  private hasGap = false;

  constructor(
    private current: ContentState,
    private readonly name: XmlName | undefined,
    private readonly scope: NamespaceScope,
    private readonly listener: CheckListener<At>,
  ) {}

  /** As of the last `endChild`, and any untyped text since. */
  get state(): ContentState {
    return this.current;
  }

  /** Any piece of a run of text, with its line ends normalised. */
  text(value: string, at: At): void {
    if (this.current.hasTypedText) {
      if (this.typedText === "") this.typedTextAt = at;
      this.typedText += value;
      return;
    }
    const next = this.current.afterText(value, this.scope);
    if (!next) this.reportText((name) => unexpectedText(value, name, this.current, this.scope), at);
    else if (next.isStrictlyEmpty && value !== "") this.reportText(notEmpty, at);
    else this.current = next;
  }

  /** A CDATA section or a character reference, which a DTD never takes for layout. */
  escapedText(value: string, at: At): void {
    const { allowsText, isStrictlyEmpty, table } = this.current;
    if (allowsText || table.schema.language !== "dtd" || !isBlank(value)) this.text(value, at);
    else this.reportText(isStrictlyEmpty ? notEmpty : escapedWhitespace, at);
  }

  /** A comment, a processing instruction or the start of an entity. */
  markup(at: At): void {
    if (this.current.isStrictlyEmpty) this.reportText(notEmpty, at);
  }

  /** Some content is unknown here, as an include's that failed. What may follow it, or is missing, cannot be told. */
  noteGap(): void {
    this.hasGap = true;
  }

  /** Checks a child's place and attributes, and returns the state in which its content starts. */
  startChild(tag: StartTag, scope: NamespaceScope, at: At): ContentState {
    this.endText();
    const { current, listener } = this;
    if (!current.afterChild(tag) && !this.hasGap)
      listener.problem(unexpectedElement(tag, this.name, current, scope), at);
    const { content, errors, ids } = current.enter(tag, scope);
    if (errors.length > 0) for (const violation of errors) listener.problem(violation, at);
    if (ids.length > 0) for (const use of ids) listener.id(use, at);
    return content;
  }

  /** `final` is what `end` returned for the child. */
  endChild(name: XmlName, final: ContentState): void {
    this.current = this.current.afterChild(name, final) ?? this.current.recover(name, final);
  }

  /** Reports missing content at `at`, and returns the final state. */
  end(at: At): ContentState {
    this.endText();
    if (!this.current.canEnd && this.name && !this.hasGap && !isTemplateGroup(this.name)) {
      this.listener.problem(incompleteElement(this.name, this.current, this.scope), at);
    }
    return this.current;
  }

  private endText(): void {
    if (this.typedText !== "") this.checkTypedText(this.typedText, this.typedTextAt as At);
    this.typedText = "";
    this.hasReportedText = false;
  }

  private checkTypedText(value: string, at: At): void {
    const next = this.current.afterText(value, this.scope);
    const idType = this.current.textIdType;
    if (!next) this.reportText((name) => unexpectedText(value, name, this.current, this.scope), at);
    else if (idType) this.listener.id({ idType, value }, at);
    this.current = next ?? this.current.afterAnyText() ?? this.current;
  }

  /** One problem for a run of text, however many pieces it comes in. */
  private reportText(explain: (name: XmlName) => Violation, at: At): void {
    if (!this.hasReportedText && this.name) this.listener.problem(explain(this.name), at);
    this.hasReportedText = true;
  }
}

/** Checks that a document's ids are unique and that its references find one. */
export class IdCheck<At> {
  private readonly ids = new Set<string>();
  private readonly forwardReferences: { id: string; at: At }[] = [];

  constructor(private readonly report: (violation: Violation, at: At) => void) {}

  /** Call in document order. */
  add({ idType, value }: IdUse, at: At): void {
    if (idType === "ID") {
      const id = collapseWhitespace(value);
      if (this.ids.has(id)) this.report(duplicateId(id), at);
      else if (id !== "") this.ids.add(id);
      return;
    }
    for (const id of tokensOf(value)) if (!this.ids.has(id)) this.forwardReferences.push({ id, at });
  }

  finish(): void {
    for (const { id, at } of this.forwardReferences.splice(0)) {
      if (!this.ids.has(id)) this.report(missingId(id), at);
    }
  }
}
