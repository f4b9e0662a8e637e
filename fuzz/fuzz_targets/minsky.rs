#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<ocnet::minsky::Machine>() {
    Ok(machine) => {
        machine.run(1000);
        assert!(machine.net().state_count() < machine.bounded_net().state_count());
    }
    Err(error) => ocnet_fuzz::assert_printable(&error.to_string()),
});
