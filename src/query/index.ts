export { evaluateLimited, type LimitedOptions } from "./limited-xpath.ts";
