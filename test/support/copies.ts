/** Edits that travel between copies of a document. */

/** As it arrives after a trip through JSON. */
export const send = (change) => JSON.parse(JSON.stringify(change));

/** The changes of the content that some work makes. */
export async function changesOf(doc, work) {
  const changes = [];
  const stop = doc.editor.subscribe((change) => change.docChanged && changes.push(change));
  await work();
  stop();
  return changes;
}
