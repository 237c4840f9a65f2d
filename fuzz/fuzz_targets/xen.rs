#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| exercise::everything("main.xen", text));
