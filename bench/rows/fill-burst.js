import { bursting, invoices } from "../filling.js";

export default {
  title: "Bursting invoices to PDF. Starting the engine for each would cost hundreds of times one",
  shapes: [],
  mostRounds: 2,
  contenders: () => ({ many: bursting(invoices(1000)), one: bursting(invoices(1)) }),
  targets: [{ of: "many", against: "one", within: 50 }],
};
