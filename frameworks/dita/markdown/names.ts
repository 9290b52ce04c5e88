export const MARKDOWN_FILE = /\.(md|markdown|mdita)$/i;
