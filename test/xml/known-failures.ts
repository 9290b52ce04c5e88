const INSTRUCTION_IN_DTD =
  "The expected output lists an instruction from the internal subset. We keep it in the DOCTYPE's text, with no event.";

/** Cases of the W3C suite that fail. The run also fails when one of them starts to pass. */
export const KNOWN_FAILURES = [
  { id: "ibm-valid-P28-ibm28v02.xml", reason: INSTRUCTION_IN_DTD },
  { id: "ibm-valid-P29-ibm29v01.xml", reason: INSTRUCTION_IN_DTD },
  { id: "ibm-valid-P29-ibm29v02.xml", reason: INSTRUCTION_IN_DTD },
];
