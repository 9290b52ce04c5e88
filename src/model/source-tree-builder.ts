import type { StartTag, XmlSink } from "../xml/index.ts";
import { carriesEmptyTag, EMPTY_TAG_PAIR, type Marker, markerFor } from "./markers.ts";
import { CDATA_TAG, COMMENT_TAG, DOCUMENT_TAG, type NodeKind, pseudoTag } from "./schema.ts";
import { ROOT, SourceTree } from "./source-tree.ts";

/** How `]]>` is written inside CDATA: the section closes after `]]` and reopens before `>`. */
export const CDATA_BREAK = "]]><![CDATA[";

export class SourceTreeBuilder implements XmlSink {
  xmlDeclaration = "";
  doctypeSource = "";
  private readonly tree: SourceTree;
  private entityDepth = 0;
  private current = -1;

  /** `kind` and `tag` are those of the node that the source is the content of. */
  constructor(source: string, kind: NodeKind = "document", tag = DOCUMENT_TAG) {
    this.tree = new SourceTree(source);
    this.open(kind, tag);
  }

  finish(): SourceTree {
    this.close();
    return this.tree;
  }

  declaration(raw: string): void {
    this.xmlDeclaration = raw;
  }

  doctype(raw: string): void {
    const { tree } = this;
    this.doctypeSource = tree.takeText(ROOT) + raw;
    // Review markup has nothing to mark up here.
    for (const entry of tree.markers.keys()) tree.setKind(entry, "instruction");
    tree.markers.clear();
    tree.belowDoctype = tree.count;
  }

  startElement(tag: StartTag): void {
    this.open("element", tag);
  }

  endElement(raw: string): void {
    const { tree, current } = this;
    // Only an end tag with whitespace before its `>` has a spelling of its own.
    if (raw.length > tree.tagOf(current).name.length + 3) tree.details.set(current, raw);
    this.close();
  }

  text(raw: string, at: number): void {
    const { tree, current } = this;
    const earlier = tree.takeText(current);
    if (earlier) tree.addText(current, earlier + raw);
    else if (raw) tree.addText(current, raw, this.entityDepth === 0 ? at : undefined);
  }

  character(value: string, raw: string): void {
    this.tree.add("character", this.current, { value, raw });
  }

  startEntity(name: string, problem: string | undefined): void {
    this.open("reference", pseudoTag(name));
    if (problem) this.tree.details.set(this.current, problem);
    this.entityDepth++;
  }

  endEntity(): void {
    this.entityDepth--;
    this.close();
  }

  comment(raw: string): void {
    this.open("comment", COMMENT_TAG);
    this.closeWith(raw);
  }

  instruction(target: string, gap: string, raw: string): void {
    const { tree } = this;
    const marker = this.entityDepth === 0 ? markerFor(target, `<?${target}${gap}${raw}?>`) : undefined;
    if (marker) tree.markers.set(tree.count, this.closingEmptyTag(marker));
    this.open(marker ? "marker" : "instruction", pseudoTag(target));
    tree.details.set(this.current, gap);
    this.closeWith(raw);
  }

  cdata(raw: string): void {
    const { tree } = this;
    const last = tree.count - 1;
    const previous = tree.childBefore(this.current, tree.count);
    const continues =
      raw.startsWith(">") &&
      tree.kindOf(previous) === "cdata" &&
      tree.isTextIn(previous, last) &&
      tree.textOf(last).endsWith("]]");
    if (continues) {
      this.current = previous;
      this.character(">", `${CDATA_BREAK}>`);
    } else this.open("cdata", CDATA_TAG);
    this.closeWith(continues ? raw.slice(1) : raw);
  }

  /** Moves the ending of an empty tag from a marker back to the tag, where the writer would move it out again. */
  private closingEmptyTag(marker: Marker): Marker {
    const { tree, current } = this;
    const tag = tree.tagOf(current);
    const ending = carriesEmptyTag(marker) ? EMPTY_TAG_PAIR.exec(marker.raw)?.[1] : undefined;
    if (!ending || current === ROOT || !/\S>$/.test(tag.raw)) return marker;
    for (let child = current + 1; child < tree.count; child = tree.endOf(child)) {
      const earlier = tree.markers.get(child);
      if (!earlier || carriesEmptyTag(earlier)) return marker;
    }
    tree.setTag(current, { ...tag, raw: `${tag.raw.slice(0, -1)}${ending}>` });
    return { ...marker, raw: marker.raw.replace(EMPTY_TAG_PAIR, "") };
  }

  private open(kind: NodeKind | "marker", tag: StartTag): void {
    this.current = this.tree.add(kind, this.current, tag);
  }

  private closeWith(text: string): void {
    if (text) this.tree.addText(this.current, text);
    this.close();
  }

  private close(): void {
    this.tree.close(this.current);
    this.current = this.tree.parentOf(this.current);
  }
}
