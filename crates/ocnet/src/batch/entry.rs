//! The keys of one line of a batch.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::options::Options;

/// The fields of [`Entry`].
const KEYS: &[&str] = &["id", "net", "assume", "assume_regex", "never", "counter", "bound", "capacity", "online"];

/// Other keys are the user's own.
#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"net\"")]
pub(super) struct Entry<'a> {
    #[serde(borrow)]
    pub id: Option<&'a RawValue>,
    pub net: Option<&'a RawValue>,
    pub assume: Option<&'a RawValue>,
    pub assume_regex: Option<&'a RawValue>,
    pub never: Option<&'a RawValue>,
    counter: Option<&'a RawValue>,
    bound: Option<u128>,
    capacity: Option<u128>,
    online: Option<&'a RawValue>,
}

/// The keys of the object `text` that differ from one of [`KEYS`] only in case, each with that one.
pub(super) fn miscased_keys(text: &str) -> Vec<(String, &'static str)> {
    let keys = serde_json::from_str::<BTreeMap<String, IgnoredAny>>(text).unwrap_or_default().into_keys();
    let with_known = |key: String| {
        let known = KEYS.iter().find(|known| key.eq_ignore_ascii_case(known) && key != **known)?;
        Some((key, *known))
    };
    keys.filter_map(with_known).collect()
}

/// The items of a list, or else the value alone.
pub(super) fn each(value: Option<&RawValue>) -> Vec<&RawValue> {
    value.map_or(Vec::new(), |value| serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]))
}

/// The value of a key that files for version 1 may use for their own ends. So another type is no error.
pub(super) fn if_it_fits<'a, T: Deserialize<'a>>(
    value: &'a RawValue,
    key: &str,
    expected: &str,
    warnings: &mut Vec<String>,
) -> Option<T> {
    let read = serde_json::from_str(value.get()).ok();
    warnings.extend(read.is_none().then(|| format!("the key \"{key}\" is ignored, because it is not {expected}")));
    read
}

impl Entry<'_> {
    /// The line's own start and ceiling go before those of `job`.
    pub fn options(&self, job: &Options, warnings: &mut Vec<String>) -> Result<Options, String> {
        let mut options = Options { threads: Some(1), certify: false, ..job.clone() };
        match self.counter.map(RawValue::get) {
            None => {}
            Some("\"full\"") => (options.counter, options.full) = (None, true),
            Some(number) => {
                let unfit = |_| "\"counter\" must be a whole number, 0 or more, or \"full\"".to_owned();
                (options.counter, options.full) = (Some(number.parse().map_err(unfit)?), false);
            }
        }
        if self.bound.is_some() || self.capacity.is_some() {
            (options.bound, options.capacity) = (self.bound, self.capacity);
        }
        let online = self.online.and_then(|value| if_it_fits(value, "online", "true or false", warnings));
        options.online = online.unwrap_or(options.online);
        options.each_state &= options.online;
        Ok(options)
    }
}
