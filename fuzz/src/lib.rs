//! What the fuzz targets share.

use std::time::Duration;

use ocnet::formats::{self, Format, ReadOptions};
use ocnet::{Net, Options};

/// Limits under which no input is slow.
pub fn quick() -> Options {
    let mut options = Options::default();
    (options.timeout, options.threads) = (Some(Duration::from_millis(5)), Some(1));
    options
}

/// Asserts that a terminal would show `text` as text.
pub fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "{text:?}");
}

fn read(bytes: &[u8], format: Option<Format>) -> Result<Net, String> {
    let mut options = ReadOptions::default();
    options.format = format;
    let loaded = formats::read(bytes, Some("file"), &options).map_err(|error| error.to_string());
    let warnings = loaded.iter().flat_map(|loaded| &loaded.warnings).map(ToString::to_string);
    for message in warnings.chain(loaded.as_ref().err().cloned()) {
        assert_printable(&message);
        assert!(message.len() < 8000, "{message}");
    }
    loaded.map(|loaded| loaded.net)
}

/// Reads `bytes` as `format`. What reads is written in that format and in one other, and must read
/// back as the same net.
pub fn read_and_write_back(bytes: &[u8], format: Format) {
    let other = Format::ALL[bytes.len() % Format::ALL.len()];
    if other == format {
        let _ = read(bytes, None);
    }
    let Ok(net) = read(bytes, Some(format)) else { return };
    let (states, letters) = (net.states().map(|q| net.state_name(q)), net.letters().map(|a| net.letter_name(a)));
    let in_order = |net: &Net| net.renumbered(states.clone(), letters.clone());
    // Helper states stay in a net with no letters, and in one that has their names.
    let keeps_helpers = letters.len() == 0 || states.clone().any(|name| ["_start_", "_spare_"].contains(&name));
    for format in [format, other].into_iter().filter(|_| net.transition_count() < 2000) {
        let Ok(written) = formats::write(&net, format) else { continue };
        assert_printable(&written.text);
        let again =
            read(written.text.as_bytes(), Some(format)).unwrap_or_else(|error| panic!("{error}\n{}", written.text));
        let setting = |net: &Net| (net.counter(), net.starts_full(), net.capacity());
        let drops_counter = setting(&net) != setting(&again) && !written.warnings.is_empty();
        assert!(keeps_helpers || drops_counter || in_order(&again) == in_order(&net), "{format}:\n{}", written.text);
    }
}
