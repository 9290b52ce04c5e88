export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

const START = String.raw`:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const FOLLOWING = String.raw`\u0300-\u036F\-.0-9\xB7\u203F\u2040${START}`;
const NAME = new RegExp(`^[${START}][${FOLLOWING}]*$`, "u");
const NMTOKEN = new RegExp(`^[${FOLLOWING}]+$`, "u");

export const isName = (text: string): boolean => NAME.test(text);
export const isNcName = (text: string): boolean => !text.includes(":") && NAME.test(text);
export const isNmtoken = (text: string): boolean => NMTOKEN.test(text);
