export const topic = (id, body = "", title = id.toUpperCase()) =>
  `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="${id}"><title>${title}</title><body>${body}</body></topic>`;
export const map = (content, attributes = "") =>
  `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">\n<map${attributes}>${content}</map>`;
export const keyword = (key, text, attributes = "") =>
  `<keydef keys="${key}"${attributes}><topicmeta><keywords><keyword>${text}</keyword></keywords></topicmeta></keydef>`;
export const docbook = (name, content, attributes = "") =>
  `<${name} xmlns="http://docbook.org/ns/docbook" xmlns:xi="http://www.w3.org/2001/XInclude" xmlns:l="http://www.w3.org/1999/xlink"${attributes}>${content}</${name}>`;
