import { NMTOKEN } from "../characters.ts";
import { LIMITS, REFUSALS } from "../errors.ts";
import type {
  AttributeDeclaration,
  AttributeType,
  ContentModel,
  ExternalId,
  Occurrence,
  Particle,
} from "./declarations.ts";
import type { DtdInput, Frame } from "./input.ts";

/** Called with the frame in which a group opened, when its `)` has been read. */
type OnGroupEnd = (opened: Frame) => void;

export function readContentModel(input: DtdInput, onGroupEnd: OnGroupEnd): ContentModel {
  if (input.accept("EMPTY")) return { kind: "empty" };
  if (input.accept("ANY")) return { kind: "any" };
  const opened = input.frame;
  if (!input.accept("(")) input.expected("`EMPTY`, `ANY` or `(`");
  input.skipSpace();
  if (!input.accept("#PCDATA"))
    return { kind: "children", particle: readGroup(input, opened, 1, onGroupEnd) };

  const names: string[] = [];
  for (input.skipSpace(); input.accept("|"); input.skipSpace()) {
    input.skipSpace();
    names.push(input.name("an element's name"));
  }
  input.expect(")");
  onGroupEnd(opened);
  if (!input.accept("*") && names.length > 0)
    input.expected("`*` after content that mixes text and elements");
  return { kind: "mixed", names };
}

const readOccurrence = (input: DtdInput): Occurrence => input.match(/[?*+]/y) as Occurrence;

/** Starts after the `(`. */
function readGroup(input: DtdInput, opened: Frame, depth: number, onGroupEnd: OnGroupEnd): Particle {
  if (depth > LIMITS.nesting) input.fail(REFUSALS.nesting, input.offset);
  const items: Particle[] = [];
  let separator: string | undefined;
  do {
    input.skipSpace();
    const { frame } = input;
    items.push(
      input.accept("(")
        ? readGroup(input, frame, depth + 1, onGroupEnd)
        : { kind: "name", name: input.name("an element's name or `(`"), occurrence: readOccurrence(input) },
    );
    input.skipSpace();
    separator ??= input.sees("|") ? "|" : ",";
  } while (input.accept(separator));
  if (!input.accept(")")) input.expected(`\`${separator}\` or \`)\``);
  onGroupEnd(opened);
  return { kind: separator === "|" ? "choice" : "sequence", items, occurrence: readOccurrence(input) };
}

const NMTOKEN_HERE = new RegExp(NMTOKEN, "y");

export function readAttributeType(input: DtdInput): Pick<AttributeDeclaration, "type" | "enumeration"> {
  const type = input.match(/CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y) as AttributeType | "";
  if (type && type !== "NOTATION") return { type };
  if (type) input.requireSpace();
  if (!input.accept("(")) input.expected(type ? "`(`" : "an attribute type such as `CDATA`");
  const enumeration: string[] = [];
  do {
    input.skipSpace();
    enumeration.push(
      type ? input.name("a notation's name") : input.match(NMTOKEN_HERE) || input.expected("a value"),
    );
    input.skipSpace();
  } while (input.accept("|"));
  input.expect(")");
  return { type: type || "ENUMERATION", enumeration };
}

/** Only a notation may have a public identifier without a system one. */
export function readExternalId(input: DtdInput, system: "required" | "optional" = "required"): ExternalId {
  const keyword = input.match(/SYSTEM|PUBLIC/y) || input.expected("`SYSTEM` or `PUBLIC`");
  input.requireSpace();
  if (keyword === "SYSTEM") return { systemId: input.literal("a file's address") };

  const start = input.offset;
  const literal = input.literal("a public identifier");
  const stray = /[^-\w \r\n'()+,./:=?;!*#@$%]/u.exec(literal);
  if (stray) input.fail(`A public identifier cannot contain \`${stray[0]}\`.`, start);
  const publicId = normalizePublicId(literal);
  const isSpaced = input.skipSpace();
  if (system === "optional" && !input.seesQuote) return { publicId };
  if (!isSpaced) input.expected("a space and then a file's address in quotes");
  return { publicId, systemId: input.literal("a file's address") };
}

export const normalizePublicId = (publicId: string): string => publicId.replace(/\s+/g, " ").trim();
