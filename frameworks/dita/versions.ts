/** Which version of DITA a document says that it is. */
import type { FrameworkExtensions } from "tagwright/framework";

const IN_PUBLIC_ID = /^-\/\/OASIS\/\/DTD (?:LIGHTWEIGHT )?DITA (\d\S*) /i;
const IN_URN = /^urn:.*:dita:.*:(\d[^:]*)$/;

/** For a framework whose grammars are of the `known` versions. A document that names none is taken for one of them. */
export const knowingOnly =
  (known: RegExp): FrameworkExtensions["unknownVersion"] =>
  ({ publicId, schemas, root }) => {
    const version =
      IN_PUBLIC_ID.exec(publicId)?.[1] ??
      schemas.map((href) => IN_URN.exec(href)?.[1]).find(Boolean) ??
      root.attributes.find(({ localName }) => localName === "DITAArchVersion")?.value.trim();
    return !version || known.test(version) ? undefined : `DITA ${version} for \`${root.name}\``;
  };
