/** Gives what is not valid percent-encoding back as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * The absolute URL of a reference as people write it, with spaces, backslashes or a bare `%`. It has
 * no fragment, and every spelling of one file gives the same string.
 */
export function resolveUrl(href: string, base: string): string | undefined {
  const reference = href.replaceAll("\\", "/").replace(/%(?![\da-f]{2})/gi, "%25");
  const url = URL.parse(reference, base);
  if (!url) return undefined;
  if (reference.includes("#") || base.includes("#")) url.hash = "";
  if (url.pathname.includes("%"))
    url.pathname = url.pathname.replace(/(%[\da-f]{2})+/gi, (run) => {
      const text = percentDecoded(run);
      return text === run ? run : text.replace(/[%/\\?#\0- ]/g, encodeURIComponent);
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

/** The shortest reference that leads from the file at `base` to `url`. */
export function relativeUrl(url: string, base: string): string {
  const [to, from] = [new URL(url), new URL(base)];
  if (to.protocol !== from.protocol || to.host !== from.host) return url;
  const steps = to.pathname.split("/");
  const folders = from.pathname.split("/").slice(0, -1);
  let shared = 0;
  while (shared < steps.length - 1 && steps[shared] === folders[shared]) shared++;
  const path = "../".repeat(folders.length - shared) + steps.slice(shared).join("/");
  return (/^[^/]*:/.test(path) ? `./${path}` : path) + to.search;
}
