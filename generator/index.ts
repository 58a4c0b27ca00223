export { defineBinding, type BindingConfig } from "./config/types.js";
