import type { TranslationRules } from "tagwright/framework";

export const translation: TranslationRules = {
  // prettier-ignore
  kept: [
    "programlisting", "screen", "synopsis", "cmdsynopsis", "funcsynopsis", "classsynopsis", "methodsynopsis",
    "constructorsynopsis", "destructorsynopsis", "fieldsynopsis", "productionset", "code", "literal", "command",
    "option", "filename", "envar", "userinput", "computeroutput", "prompt", "systemitem", "uri", "email", "function",
    "parameter", "varname", "constant", "type", "classname", "methodname", "interfacename", "exceptionname",
    "structname", "structfield", "property", "returnvalue", "symbol", "token", "errorcode", "errorname", "package",
    "tag", "sgmltag", "markup", "keycode", "keysym", "refentrytitle", "refname", "manvolnum", "personname",
    "firstname", "givenname", "surname", "othername", "holder", "biblioid", "revnumber", "remark",
  ],
  translated: ["lineannotation", "replaceable"],
  asides: ["footnote", "indexterm", "remark", "alt", "annotation"],
  attributesOf: () => ["xreflabel", "sortas", "xlink:title", "xl:title", "summary", "title"],
};
