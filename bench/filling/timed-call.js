// Prints how long one filling takes, from reading the data to the written file, in a process that has done no other.
import { openTemplate } from "../../dist/lib/index.js";

const [path, data, output] = process.argv.slice(2);
const template = await openTemplate(path);
const start = performance.now();
await template.fill({ data, to: "html", output });
console.log(performance.now() - start);
