import { editing, TYPING } from "../editor.js";
import { stockTyping } from "../prosemirror/peer.js";

export default {
  title: "Key to frame",
  percent: 95,
  contenders: ({ book, small }) => ({
    book: editing(book, TYPING),
    small: editing(small, TYPING),
    stock: stockTyping(book, TYPING.count / 4),
  }),
  targets: [
    { of: "book", against: "stock", faster: 20 },
    { of: "book", against: "small", within: 1.5 },
  ],
};
