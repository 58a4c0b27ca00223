/** How the name of every symbol in a shim starts. */
export const SHIM_PREFIX = "misr_bindgen_shim_";
