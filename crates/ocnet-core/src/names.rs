//! Interned names, packed into one string and compared in Unicode's composed form (NFC).

use std::hash::BuildHasher;
use std::hint::black_box;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The most names that are fetched together. The quick readers take so many lines at a time.
pub const FETCH_BATCH: usize = 32;
/// A table of fewer numbers than this stays in the cache.
const CACHED: usize = 1 << 18;

/// Distinct names, numbered in the order of their first mention.
///
/// Large nets mostly call their states `q0`, `q1` and so on. Such a name is found by its number,
/// in a table of four bytes a name. Other names are hashed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    hashed: HashTable<u32>,
    /// What stands before the number in the first numbered name.
    prefix: Option<Box<[u8]>>,
    /// By number: the name's index plus 1, or 0 if the name is hashed or absent.
    numbered: Vec<u32>,
    /// The same for the names of one byte, by that byte. Most letters are such.
    single: Vec<u32>,
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[usize], index: usize) -> &'a [u8] {
    let start = if index == 0 { 0 } else { ends[index - 1] };
    &text.as_bytes()[start..ends[index]]
}

/// The value of at most eight digits with no leading zero.
#[inline]
fn number(digits: &[u8]) -> Option<usize> {
    if matches!(digits, [] | [b'0', _, ..]) || digits.len() > 8 {
        return None;
    }
    let mut value = 0usize;
    for digit in digits {
        let digit = digit.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        value = value.wrapping_mul(10).wrapping_add(usize::from(digit));
    }
    Some(value)
}

/// The composed form of `name`, if that is not `name` itself.
fn composed(name: &str) -> Option<String> {
    (!name.is_ascii() && !is_nfc(name)).then(|| name.nfc().collect())
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: usize) -> &str {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start..self.ends[index]]
    }

    #[inline]
    fn number_of(&self, name: &str) -> Option<usize> {
        let prefix = self.prefix.as_deref()?;
        let (head, digits) = name.as_bytes().split_at_checked(prefix.len())?;
        if head.iter().zip(prefix).all(|(a, b)| a == b) { number(digits) } else { None }
    }

    #[inline]
    fn find_numbered(&self, number: Option<usize>) -> Option<u32> {
        self.numbered.get(number?)?.checked_sub(1)
    }

    #[inline]
    fn find_hashed(&self, name: &str) -> Option<u32> {
        let same = |&i: &u32| slice(&self.text, &self.ends, i as usize) == name.as_bytes();
        self.hashed.find(FxBuildHasher.hash_one(name.as_bytes()), same).copied()
    }

    #[inline]
    fn find_single(&self, name: &str) -> Option<u32> {
        let &[byte] = name.as_bytes() else { return None };
        self.single.get(usize::from(byte))?.checked_sub(1)
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_single(name).or_else(|| self.find_longer(name))
    }

    fn find_longer(&self, name: &str) -> Option<u32> {
        let found = self.find_numbered(self.number_of(name)).or_else(|| self.find_hashed(name));
        found.or_else(|| self.find(&composed(name)?))
    }

    /// Reads the entries of the first few names in one go, so that their cache misses overlap.
    #[inline]
    pub fn fetch<'a>(&self, names: impl Iterator<Item = &'a str>) {
        if self.numbered.len() < CACHED {
            return;
        }
        let mut numbers = [None; FETCH_BATCH];
        numbers.iter_mut().zip(names).for_each(|(number, name)| *number = self.number_of(name));
        black_box(numbers.iter().filter_map(|&number| self.numbered.get(number?)).fold(0, |all, entry| all ^ entry));
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        if let Some(index) = self.find_single(name) {
            return index;
        }
        let number = self.number_of(name);
        if let Some(index) = self.find_numbered(number) {
            return index;
        }
        match self.find_hashed(name) {
            Some(index) => {
                self.enter_numbered(number, index);
                index
            }
            None => self.add(name, number),
        }
    }

    /// Enters a name by its number, unless that would leave the table mostly empty.
    #[inline]
    fn enter_numbered(&mut self, number: Option<usize>, index: u32) -> bool {
        let Some(number) = number.filter(|&number| number < 64 * self.len() + 4096) else { return false };
        if number >= self.numbered.len() {
            self.numbered.resize(number + 1, 0);
        }
        self.numbered[number] = index + 1;
        true
    }

    fn add(&mut self, name: &str, mut number: Option<usize>) -> u32 {
        if let Some(name) = composed(name) {
            return self.intern(&name);
        }
        if self.prefix.is_none() && name.ends_with(|c: char| c.is_ascii_digit()) {
            self.prefix = Some(name.trim_end_matches(|c: char| c.is_ascii_digit()).as_bytes().into());
            number = self.number_of(name);
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
        let index = u32::try_from(self.ends.len()).expect("fewer than 2^32 names") - 1;
        if let &[byte] = name.as_bytes() {
            self.single.resize(128, 0);
            self.single[usize::from(byte)] = index + 1;
        } else if !self.enter_numbered(number, index) {
            let hash = |&i: &u32| FxBuildHasher.hash_one(slice(&self.text, &self.ends, i as usize));
            self.hashed.insert_unique(hash(&index), index, hash);
        }
        index
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Eq for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_and_hashed_names_keep_their_first_index() {
        let odd = ["idle", "q70000", "q007", "q", "p7", "q7x", "q123456789", ""].map(String::from);
        let all: Vec<_> = odd.into_iter().chain((0..70_000).map(|n| format!("q{n}"))).collect();
        let mut names = Names::default();
        for _ in 0..2 {
            for (index, name) in all.iter().enumerate() {
                assert_eq!(names.intern(name) as usize, index);
                assert_eq!((names.find(name), names.get(index)), (Some(index as u32), name.as_str()));
            }
        }
        assert_eq!(names.find("q70001"), None);
    }

    #[test]
    fn composed_and_decomposed_spellings_are_one_name() {
        let mut names = Names::default();
        assert_eq!(names.intern("cafe\u{301}1"), names.intern("café1"));
        assert_eq!((names.find("cafe\u{301}1"), names.get(0)), (Some(0), "café1"));
    }
}
