import { invoices, register, registerByLibrary, xsltproc } from "../filling.js";

export default {
  title: "tagwright fill of grouped records to HTML",
  shapes: [],
  contenders() {
    const [large, small] = [invoices(100_000), invoices(10_000)];
    return {
      large: register(large),
      small: register(small),
      call: registerByLibrary(large),
      smallCall: registerByLibrary(small),
      xsltproc: xsltproc(large),
    };
  },
  targets: [
    { of: "large", against: "xsltproc", faster: 3 },
    { of: "call", against: "xsltproc", faster: 3 },
    { of: "call", against: "smallCall", within: 12 },
    { of: "large", against: "small", within: 12 },
  ],
};
