//! From the core IR to a Wasm GC module.
