/**
 * Data-like XML as a grid: the elements of one name in one parent are its rows, and the attributes and leaves that they
 * have are its columns. A grid is only a reading of the document. What is done in it is an ordinary edit.
 */
export { addRecord, removeRecord, setCells, sortRecords } from "./edits.ts";
export { marksOfCell, marksOfRow } from "./marks.ts";
export { type Cell, type Column, type List, listAround, listsIn, RecordGrid } from "./records.ts";
