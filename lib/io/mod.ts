export { readMatrix } from "./read.ts";
