/** An offset that is not in the document, or a range that runs backwards. */
export class BadLocationException extends RangeError {
  override readonly name = "BadLocationException";
}

/** An operation that could not be done. The document is unchanged. */
export class AuthorOperationException extends Error {
  override readonly name = "AuthorOperationException";
}
