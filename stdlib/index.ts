// The names that firmware sees. Only the modules behind the names that it mentions are loaded.
export { configure } from "./configure";
export { port } from "./port";
export { delay, until } from "./wait";
