import { opening } from "../editor.js";
import { saxes } from "../programs.js";
import { stockOpening } from "../prosemirror/peer.js";

export default {
  title: "Open",
  contenders: ({ book }) => ({ book: opening(book), stock: stockOpening(book), floor: saxes(book) }),
  targets: [{ of: "book", against: "stock", faster: 4 }],
};
