/** Small documents around a fragment, for unit and browser tests. */

const ditaDoctype = (root, title) =>
  `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD DITA ${title}//EN" "${root}.dtd">`;

export const ditaTopic = (body) =>
  `${ditaDoctype("topic", "Topic")}<topic id="t"><title>T</title><body>${body}</body></topic>`;

export const ditaTask = (content) => `${ditaDoctype("task", "Task")}<task id="t">${content}</task>`;

export const docbookChapter = (content) =>
  `<chapter xmlns="http://docbook.org/ns/docbook" version="5.2">${content}</chapter>`;
