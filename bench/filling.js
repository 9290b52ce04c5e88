// Invoices, a hundred to a customer and in no order, and the programs that make a report of them.
import { execFile } from "node:child_process";
import { rm } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { repeating } from "./contest.js";
import { Document } from "./documents.js";
import { COMMAND } from "./lab.js";
import { installed, timeProcess } from "./programs.js";

const fileNamed = (name) => fileURLToPath(new URL(`filling/${name}`, import.meta.url));

const invoice = (index, count) => `  <invoice number="${100_000 + index}">
    <customer>Customer ${String((index * 7919) % Math.ceil(count / 100)).padStart(5, "0")}</customer>
    <date>2025-0${1 + (index % 9)}-1${index % 10}</date>
    <currency>${["EUR", "USD", "GBP"][index % 3]}</currency>
    <amount>${((((index * 104_729) % 1_000_000) - 20_000) / 100).toFixed(2)}</amount>
  </invoice>\n`;

export const invoices = (count) =>
  new Document(
    `invoices-${count}.xml`,
    `${count.toLocaleString("en")} records`,
    () =>
      `<invoices>\n${Array.from({ length: count }, (_, index) => invoice(index, count)).join("")}</invoices>\n`,
  );

/** Runs a program that writes to a path where nothing is yet. */
const writing = (label, data, end, run) =>
  repeating(label, async () => {
    const path = await data.path();
    await rm(path + end, { recursive: true, force: true });
    return run(path, path + end);
  });

const fill = (template, to) => (data, output) =>
  timeProcess(
    process.execPath,
    [COMMAND, "fill", fileNamed(template), "--data", data, "--to", to, "-o", output],
    [0],
  );

export const register = (data) => writing(data.label, data, ".html", fill("register.xhtml", "html"));

export const registerByLibrary = (data) =>
  writing(`${data.label}, without start-up`, data, ".html", async (path, output) => {
    const args = [fileNamed("timed-call.js"), fileNamed("register.xhtml"), path, output];
    return Number((await promisify(execFile)(process.execPath, args)).stdout);
  });

export const bursting = (data) =>
  writing(`${data.label}, a PDF each`, data, "-pdf", fill("invoice.xhtml", "pdf"));

export const xsltproc = (data) =>
  writing("xsltproc", data, ".html", (path, output) =>
    timeProcess(installed("xsltproc", "xsltproc"), ["-o", output, fileNamed("register.xsl"), path], [0]),
  );
