/**
 * The publication as an EPUB 3 book: a file for each page that a site would have, with contents and an index. The
 * pages are the renderer's HTML, made strict by `xhtml.ts`, and its styles are made plain enough for any reading
 * system by `styles.ts`.
 */
export { epubOf } from "./book.ts";
