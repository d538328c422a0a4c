export { keep as writeAddress } from "./keeper.js";
