import { invoices, register, xsltproc } from "../filling.js";

export default {
  title: "tagwright fill of grouped records to HTML, whole process",
  shapes: [],
  contenders() {
    const [large, small] = [invoices(100_000), invoices(10_000)];
    return { large: register(large), small: register(small), xsltproc: xsltproc(large) };
  },
  targets: [
    { of: "large", against: "xsltproc", faster: 3 },
    { of: "large", against: "small", within: 12 },
  ],
};
