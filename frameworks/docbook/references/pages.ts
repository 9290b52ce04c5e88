/** What a document says about the pages of its site, in the instructions that the DocBook XSL stylesheets read. */
import { anchorName, type Composed, fileNameOf } from "tagwright/framework";

/** The folder that an element adds to the paths of the pages in it: "", or a path that ends in a slash. */
export const folderOf = ({ source }: Composed): string =>
  source?.instructed("dbhtml", "dir")?.replace(/\/?$/, "/") ?? "";

/** For the print stylesheet. A division with no name and no id goes by its file, if it has one to itself. */
export function pageAttributes(
  { source, attributes }: Composed,
  folder: string,
): [string, string][] | undefined {
  if (!source || !(source.instructions || folder || !source.parent)) return undefined;
  const filename = source.instructed("dbhtml", "filename");
  const id = attributes.get("xml:id") ?? attributes.get("id");
  const ofFile = source.parent ? undefined : fileNameOf(source.origin.url).replace(/\.[^.]*$/, "");
  const name = filename ?? (id === undefined ? ofFile : folder && anchorName(id));
  const helpIds = ["topicname", "topicid"].flatMap((each) => source.instructed("dbhh", each) ?? []);
  const added: [string, string][] = [];
  if (name) added.push(["published-name", folder + name]);
  if (filename) added.push(["published-page", "own"]);
  if (helpIds.length > 0) added.push(["published-help-id", helpIds.join(" ")]);
  return added.length > 0 ? added : undefined;
}
