#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ocnet_fuzz::read_and_write_back(bytes, ocnet::formats::Format::Jflap));
