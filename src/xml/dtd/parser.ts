/**
 * Parses a DTD's declarations. A parameter entity may need a file in the middle of a declaration. The parser
 * then drops that declaration, pauses for the file, and reads the declaration again. So only its outer loop
 * has to be a generator.
 */

import { collapseSpaces, Entities } from "../entities.ts";
import { type Fail, type Place, XmlError } from "../errors.ts";
import { scanComment, scanInstruction } from "../markup.ts";
import type { XmlDeclaration } from "../prolog.ts";
import type { ResourceRequest } from "../resources.ts";
import {
  type AttributeDeclaration,
  type Declaration,
  type Dtd,
  type ElementDeclaration,
  EMPTY_DTD,
  type EntityDeclaration,
  type EntityFile,
  type NotationDeclaration,
} from "./declarations.ts";
import { DtdInput, ExpansionError, type Frame, type ParameterEntities } from "./input.ts";
import { readAttributeType, readContentModel, readExternalId } from "./syntax.ts";

/** A problem at its own place, which may be in any file of the DTD. */
export interface Finding {
  readonly place: Place;
  readonly message: string;
}

export type FileOrProblem = EntityFile | { readonly problem: string };

/** Parsing that pauses for each file it needs, so that it can be driven with or without waiting. */
export type Parsing<Result> = Generator<ResourceRequest, Result, FileOrProblem>;

export const requestFor = ({ systemId = "", url, publicId }: EntityDeclaration): ResourceRequest => ({
  href: systemId,
  base: url,
  publicId,
});

/** Abandons the current declaration, which is read again once the file is there. */
class FileNeeded {
  constructor(readonly entity: EntityDeclaration) {}
}

/** Collects the declarations of an internal and an external subset. The first of a name wins. */
export class DtdParser implements ParameterEntities {
  readonly input: DtdInput;
  readonly entities = new Map<string, EntityDeclaration>();
  readonly notations = new Map<string, NotationDeclaration>();
  readonly elements = new Map<string, ElementDeclaration>();
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  readonly missing: Finding[] = [];
  readonly invalid: Finding[] = [];
  /** References in attribute defaults to entities not declared before them. How grave that is shows only at the end. */
  readonly undeclared: Finding[] = [];
  parameterEntities: Dtd["parameterEntities"] = "none";

  private readonly parameters = new Map<string, EntityDeclaration>();
  private readonly files = new Map<string, FileOrProblem>();
  private readonly general: Entities;
  /** The frame in which each open INCLUDE section began. */
  private readonly sections: Frame[] = [];

  constructor(
    private readonly declaration: Omit<XmlDeclaration, "end">,
    fallbackEntities?: Dtd["fallbackEntities"],
  ) {
    this.input = new DtdInput(this, declaration.version);
    const soFar: Dtd = { ...EMPTY_DTD, externalSubset: "skipped", entities: this.entities, fallbackEntities };
    this.general = new Entities(soFar, declaration.version);
  }

  replacement(name: string, place: () => Place): string | EntityFile | undefined {
    if (this.parameterEntities === "none") this.parameterEntities = "loaded";
    const entity = this.parameters.get(name);
    if (!entity) {
      const message = `The parameter entity \`%${name};\` is not declared.`;
      if (this.declaration.standalone && !this.input.frame.isExternal) throw new XmlError(message, place());
      if (this.parameterEntities === "loaded") this.invalid.push({ place: place(), message });
      return undefined;
    }
    if (entity.value !== undefined) return entity.value;
    const file = this.files.get(name);
    if (!file) throw new FileNeeded(entity);
    if ("text" in file) return file;
    this.parameterEntities = "missing";
    const message = `The parameter entity \`%${name};\` (${entity.systemId}) could not be read: ${file.problem}`;
    this.missing.push({ place: place(), message });
    return undefined;
  }

  /** Reads from the input's position to the `]` of an internal subset, or to the end of an external one. */
  *subset(): Parsing<void> {
    const { input } = this;
    for (;;) {
      const { frame, offset } = input;
      try {
        if (!this.readMarkup()) return;
      } catch (error) {
        if (error instanceof FileNeeded) {
          input.frame = frame;
          input.offset = offset;
          this.files.set(error.entity.name, yield requestFor(error.entity));
        } else if (!this.recover(error)) {
          throw error;
        }
      }
    }
  }

  /** A missing module leaves holes in the declarations that use its entities. Those are passed over. */
  private recover(error: unknown): boolean {
    const { input } = this;
    const isSyntax = error instanceof XmlError && !(error instanceof ExpansionError);
    if (!isSyntax || this.parameterEntities !== "missing" || !input.frame.isExternal) return false;
    while (!input.frame.isSelfContained) input.close();
    return input.match(/(?:[^>"']|"[^"]*"|'[^']*')*>/y) !== "";
  }

  /** Reads one declaration or other piece of markup. False at the end of the subset. */
  private readMarkup(): boolean {
    const { input } = this;
    input.skipSpace("between");
    const { frame, offset } = input;
    if (input.atEnd) {
      if (this.sections.at(-1) === frame) input.expected("`]]>` to end the conditional section");
      if (!frame.reference) return false;
      input.close();
    } else if (input.sees("<!--")) {
      input.offset = scanComment(frame.text, offset, input.fail);
    } else if (input.sees("<?")) {
      input.offset = scanInstruction(frame.text, offset, this.declaration.version, input.fail).end;
    } else if (input.sees("<![")) {
      this.conditionalSection();
    } else if (this.sections.length > 0 && input.accept("]]>")) {
      const opened = this.sections.pop()!;
      if (opened !== frame && frame.isSelfContained && opened.isSelfContained) {
        input.fail("This `]]>` ends a section that began in another entity.", offset);
      }
      this.checkNesting(opened, "conditional section");
    } else if (input.sees("]") && !frame.reference && !frame.isExternal) {
      return false;
    } else {
      this.markupDeclaration();
    }
    return true;
  }

  private conditionalSection(): void {
    const { input } = this;
    const { frame } = input;
    if (!frame.isExternal)
      input.fail("A conditional section is allowed only in an external DTD file.", input.offset);
    input.expect("<![");
    input.skipSpace();
    const keyword = input.match(/INCLUDE|IGNORE/y);
    if (!keyword && this.parameterEntities !== "missing") input.expected("`INCLUDE` or `IGNORE`");
    input.skipSpace();
    input.expect("[");
    this.checkNesting(frame, "conditional section");
    if (keyword === "INCLUDE") this.sections.push(frame);
    else this.skipIgnored();
  }

  private skipIgnored(): void {
    const { input } = this;
    for (let depth = 1; depth > 0;) {
      const passed = input.match(/[^]*?(?:<!\[|\]\]>)/y);
      if (passed) depth += passed.endsWith("[") ? 1 : -1;
      else if (!input.frame.isSelfContained) input.close();
      else input.fail("This ignored section is never closed with `]]>`.", input.offset);
    }
  }

  private checkNesting(opened: Frame, what: string): void {
    if (opened === this.input.frame) return;
    const message = `A ${what} must begin and end in the same parameter entity.`;
    this.invalid.push({ place: this.input.place(), message });
  }

  private markupDeclaration(): void {
    const { input } = this;
    const { frame } = input;
    const origin = { ...input.place(), isExternalMarkup: frame.isExternal || frame.reference !== undefined };
    const keyword = input.match(/<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/y) || input.expected("a declaration");
    input.requireSpace();
    const isParameter = keyword === "<!ENTITY" && input.accept("%");
    if (isParameter) input.requireSpace();
    const head: Declaration = { name: input.name("a name"), ...origin };

    // Nothing is recorded before the `>`, because the declaration may have to be read again.
    let record: () => void;
    if (keyword === "<!ELEMENT") record = this.element(head);
    else if (keyword === "<!ATTLIST") record = this.attributeList(head);
    else if (head.name.includes(":"))
      throw new XmlError(`The name \`${head.name}\` cannot contain a colon.`, head);
    else record = keyword === "<!ENTITY" ? this.entity(head, isParameter) : this.notation(head);
    input.skipSpace();
    input.expect(">");
    this.checkNesting(frame, "declaration");
    record();
  }

  private element(head: Declaration): () => void {
    this.input.requireSpace();
    const content = readContentModel(this.input, (opened) => this.checkNesting(opened, "group"));
    return () => this.declareOnce(this.elements, { ...head, content }, "element");
  }

  private notation(head: Declaration): () => void {
    this.input.requireSpace();
    const id = readExternalId(this.input, "optional");
    return () => this.declareOnce(this.notations, { ...head, ...id }, "notation");
  }

  private declareOnce<T extends Declaration>(
    declarations: Map<string, T>,
    declaration: T,
    what: string,
  ): void {
    const { name } = declaration;
    if (!declarations.has(name)) declarations.set(name, declaration);
    else this.invalid.push({ place: declaration, message: `The ${what} \`${name}\` is declared twice.` });
  }

  private entity(head: Declaration, isParameter: boolean): () => void {
    const { input } = this;
    input.requireSpace();
    let entity: EntityDeclaration;
    if (input.seesQuote) {
      entity = { ...head, value: input.entityValue() };
    } else {
      entity = { ...head, ...readExternalId(input) };
      if (!isParameter && input.skipSpace() && input.accept("NDATA")) {
        input.requireSpace();
        entity = { ...entity, notation: input.name("a notation's name") };
      }
    }
    return () => {
      const declarations = isParameter ? this.parameters : this.entities;
      if (!declarations.has(entity.name)) declarations.set(entity.name, entity);
      if (!isParameter) this.general.forgetSizes();
    };
  }

  private attributeList(head: Declaration): () => void {
    const { input } = this;
    const { url, line, column, isExternalMarkup } = head;
    const declared: AttributeDeclaration[] = [];
    while (input.skipSpace() && !input.sees(">")) {
      const name = input.name("an attribute's name or `>`");
      input.requireSpace();
      const { type, enumeration } = readAttributeType(input);
      input.requireSpace();
      const keyword = input
        .match(/#(?:REQUIRED|IMPLIED|FIXED)/y)
        .slice(1)
        .toLowerCase();
      const presence = (keyword || "default") as AttributeDeclaration["presence"];
      if (presence === "fixed") input.requireSpace();
      let defaultValue = presence === "fixed" || presence === "default" ? this.defaultValue() : undefined;
      if (defaultValue && type !== "CDATA") defaultValue = collapseSpaces(defaultValue);
      declared.push({ name, type, enumeration, presence, defaultValue, url, line, column, isExternalMarkup });
    }
    return () => {
      const list = this.attributes.get(head.name) ?? new Map<string, AttributeDeclaration>();
      this.attributes.set(head.name, list);
      for (const attribute of declared) if (!list.has(attribute.name)) list.set(attribute.name, attribute);
    };
  }

  private defaultValue(): string {
    const { input } = this;
    const start = input.offset;
    const literal = input.literal("`#REQUIRED`, `#IMPLIED` or a default value");
    const fail: Fail = (cause) => input.fail(cause, start);
    this.general.admit(literal, 0, fail);
    return this.general.attributeValue(literal, 0, {
      fail,
      unavailable: ({ message }) => {
        (input.frame.isExternal ? this.invalid : this.undeclared).push({
          place: input.place(start),
          message,
        });
      },
    });
  }
}
