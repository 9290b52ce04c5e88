/** URLs, and references to files as people write them. */

/** Leaves what is not valid percent-encoding as it is. */
export function percentDecoded(text: string): string {
  return text.includes("%") ? text.replace(ESCAPES, decodedOrSame) : text;
}

const ESCAPES = /(?:%[\da-f]{2})+/gi;

function decodedOrSame(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** A reference with its backslashes, drive letter and bare `%` signs spelt as a URL needs them. */
export const asUrlReference = (href: string): string =>
  href
    .replaceAll("\\", "/")
    .replace(/^(?=[a-z]:\/)/i, "file:///")
    .replace(/%(?![\da-f]{2})/gi, "%25");

/** Most addresses have nothing to escape or normalise, and parsing them would be a twentieth of checking a map. */
const PLAIN_PATH = /^((?:\.\.\/)*)(\w[\w.-]*(?:\/\w[\w.-]*)*)(?:#|$)/;
const PLAIN_URL = /^(?:file:\/\/|http:\/\/(?:127\.0\.0\.1|localhost):[1-5]\d{3,4})(\/\w[\w.-]*)+$/;

/**
 * The absolute URL of a reference as people write it, with spaces, backslashes or a bare `%`. It has
 * no fragment, and every spelling of one file gives the same string.
 */
export function resolveUrl(href: string, base: string): string | undefined {
  const plain = PLAIN_URL.test(base) && PLAIN_PATH.exec(href);
  if (plain) {
    const root = base.indexOf("/", base.indexOf("//") + 2);
    let slash = base.lastIndexOf("/");
    for (let up = plain[1]!.length / 3; up > 0 && slash > root; up--)
      slash = base.lastIndexOf("/", slash - 1);
    return base.slice(0, slash + 1) + plain[2];
  }
  if (PLAIN_URL.test(href)) return href;
  const reference = asUrlReference(href);
  const url = URL.parse(reference, base);
  if (!url) return undefined;
  if (reference.includes("#") || base.includes("#")) url.hash = "";
  if (url.pathname.includes("%"))
    url.pathname = url.pathname.replace(ESCAPES, (escapes) => {
      const text = decodedOrSame(escapes);
      return text === escapes ? text : text.replace(/[%/\\?#\0- ]/g, encodeURIComponent);
    });
  return url.href;
}

export const canonicalUrl = (url: string): string => resolveUrl(url, "file:///") ?? url;

/** Whether it names something outside the file system, such as a web page or a mail address. */
export const isRemote = (href: string): boolean => /^\s*(\/\/|(?!file:)[a-z][\w+.-]+:)/i.test(href);

/** The path, and the fragment as written if there is one. */
export function splitFragment(href: string): [path: string, fragment: string | undefined] {
  const hash = href.indexOf("#");
  return hash < 0 ? [href, undefined] : [href.slice(0, hash), href.slice(hash + 1)];
}

export const fileNameOf = (url: string): string => percentDecoded(url.slice(url.lastIndexOf("/") + 1));

/** No `..` leads from one to another. */
const driveOf = ({ href }: URL): string | undefined => /^file:\/\/\/([a-z]):/i.exec(href)?.[1]!.toUpperCase();

/** The shortest reference that leads from the file at `base` to `url`. */
export function relativeUrl(url: string, base: string): string {
  const [to, from] = [new URL(url), new URL(base)];
  if (to.protocol !== from.protocol || to.host !== from.host || driveOf(to) !== driveOf(from)) return url;
  const parts = to.pathname.split("/");
  const folders = from.pathname.split("/").slice(0, -1);
  let shared = driveOf(to) ? 2 : 0;
  while (shared < parts.length - 1 && parts[shared] === folders[shared]) shared++;
  const path = "../".repeat(folders.length - shared) + parts.slice(shared).join("/");
  return (/^[^/]*:/.test(path) ? `./${path}` : path) + to.search;
}

/**
 * Whether a path from a project's root has a hidden folder or file in it. Keys and passwords live in
 * those, so a document may not read them. A hidden file that is named as a document is just one.
 */
export const isHiddenPath = (path: string): boolean => /(^|\/)\.(?![^/]*\.(xml|dita\w*)$)/.test(path);
