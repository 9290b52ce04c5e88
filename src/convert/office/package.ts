/** A package of Office Open XML: its parts, and the relationships that lead from one to another. */
import { cached, percentDecoded } from "../../base/index.ts";
import {
  childrenOf,
  decodeXml,
  readDocument,
  readTree,
  type StartTag,
  type TreeElement,
  XmlError,
  type XmlSink,
} from "../../xml/index.ts";
import { ImportError } from "../errors.ts";
import { Archive } from "./archive.ts";

/** Some thousands of pages. As a tree, many more would not fit in memory. */
const MOST_TAGS = 4_000_000;

type Tagged = { readonly tag: StartTag } | undefined;

/** By its local name, since the strict and the transitional format differ only in their namespaces. */
export const valueOf = (element: Tagged, name = "val"): string | undefined =>
  element?.tag.attributes.find(({ localName }) => localName === name)?.value;

export const isTrue = (value: string | undefined): boolean => /^(1|true|on)$/.test(value ?? "");

/** The elements of some name at any depth, but not those inside one another. */
export function elementsNamed(root: TreeElement | undefined, name: string): TreeElement[] {
  return childrenOf(root).flatMap((child) =>
    child.tag.localName === name ? child : elementsNamed(child, name),
  );
}

interface Relationship {
  /** The last step of its type, such as `styles`. */
  readonly type: string;
  readonly target: string;
  readonly isExternal: boolean;
}

export class Part {
  private knownRelationships: ReadonlyMap<string, Relationship> | undefined;

  private constructor(
    private readonly contents: Contents,
    readonly name: string,
  ) {}

  /** The package itself, whose relationships lead to its main part and its properties. Throws an `ImportError`. */
  static root(bytes: Uint8Array): Part {
    return new Part(new Contents(new Archive(bytes)), "");
  }

  /** Undefined if the archive lacks it. */
  get bytes(): Uint8Array | undefined {
    return this.contents.archive.read(this.name);
  }

  get tree(): TreeElement | undefined {
    return this.parsed((text) => {
      let tags = 0;
      for (let at = text.indexOf("<"); at >= 0; at = text.indexOf("<", at + 1)) tags++;
      if (tags > MOST_TAGS)
        throw new ImportError(`Its part ${this.name} is past the limit of 4 million tags.`);
      return readTree(text);
    });
  }

  /** For a part that may be too large to hold as a tree. */
  stream(sink: XmlSink): void {
    this.parsed((text) => readDocument(text, sink));
  }

  /** The first part that it has a relationship of this type to. */
  related(type: string): Part | undefined {
    const found = [...this.relationships.values()].find((each) => each.type === type && !each.isExternal);
    return found && this.partAt(found.target);
  }

  /** What an attribute such as `r:id` leads to: a part, or an address outside the package. */
  targetOf(element: Tagged, attribute = "id"): Part | string | undefined {
    const id = element?.tag.attributes.find(
      ({ localName, namespace }) => localName === attribute && namespace.endsWith("/relationships"),
    )?.value;
    const found = this.relationships.get(id ?? "");
    return found?.isExternal ? found.target : found && this.partAt(found.target);
  }

  /** Counts content that is stored once and used again. Throws an `ImportError` when that multiplies. */
  repeat(length: number): void {
    if ((this.contents.repeated += length) > this.contents.archive.allowance)
      throw new ImportError("It repeats its own content past the limit of 100 times the file's size.");
  }

  private parsed<Result>(read: (text: string) => Result): Result | undefined {
    const { bytes } = this;
    try {
      return bytes && read(decodeXml(bytes).text);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      throw new ImportError(`Its part ${this.name} is damaged. ${error.message}`);
    }
  }

  private get relationships(): ReadonlyMap<string, Relationship> {
    return (this.knownRelationships ??= new Map(
      childrenOf(new Part(this.contents, this.name.replace(/[^/]*$/, "_rels/$&.rels")).tree).map((each) => [
        valueOf(each, "Id") ?? "",
        {
          type: valueOf(each, "Type")?.replace(/.*\//, "") ?? "",
          target: valueOf(each, "Target") ?? "",
          isExternal: valueOf(each, "TargetMode") === "External",
        },
      ]),
    ));
  }

  private partAt(target: string): Part {
    const name = percentDecoded(URL.parse(target, `file:///${this.name}`)?.pathname.slice(1) ?? "");
    return cached(this.contents.parts, name, () => new Part(this.contents, name));
  }
}

/** What the parts of one package share. */
class Contents {
  readonly parts = new Map<string, Part>();
  repeated = 0;

  constructor(readonly archive: Archive) {}
}
