/**
 * How a site's script gets data. A page that is opened from a folder may fetch nothing, but it may load a script. So
 * data is a script, which leaves its value on its own element.
 */

/** `expression` is JavaScript, such as JSON. */
export const scriptOf = (expression: string): string => `document.currentScript.data = ${expression};\n`;

const loaded = new Map<string, Promise<unknown>>();

/** Loads each once. A failure is not kept. */
export function loadData<Data>(url: string): Promise<Data> {
  if (!loaded.has(url)) {
    const script = Object.assign(document.createElement("script"), {
      src: url,
      charset: "utf-8",
      data: undefined,
    });
    const loading = new Promise((resolve, reject) => {
      script.onload = () => resolve(script.data);
      script.onerror = () => (loaded.delete(url), reject(new Error(`Cannot load ${url}.`)));
    });
    loaded.set(url, loading);
    document.head.append(script);
  }
  return loaded.get(url) as Promise<Data>;
}

export interface PageWords {
  readonly copy: string;
  readonly copied: string;
  /** With `%` for the number. */
  readonly results: string;
  readonly noResults: string;
  readonly more: string;
  readonly searchFailed: string;
}

/** What `search/search.js` gives. It takes over the form, and answers what is already typed. */
export type StartSearch = (form: HTMLFormElement, siteUrl: string, words: PageWords) => void;

export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}
