//! The lines of a stream, in UTF-8 or UTF-16, without holding more than one.

use std::io::{self, BufRead};

/// The longest line. Of a longer one, a little more than this is kept, so that it can be refused.
pub(super) const MAX_BYTES: usize = 64 << 20;

/// A line that is not blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Its number in the file, counted from 1.
    pub number: u64,
    /// Its text, with no line end and no byte-order mark.
    pub bytes: Vec<u8>,
}

/// The lines of a stream that are not blank. A line ends with LF, CRLF or CR.
#[derive(Debug)]
pub struct Lines<R> {
    stream: R,
    utf16: Option<fn([u8; 2]) -> u16>,
    number: u64,
    after_return: bool,
}

impl<R: BufRead> Lines<R> {
    /// Tells the encoding from the first bytes.
    pub fn new(mut stream: R) -> io::Result<Self> {
        let utf16: Option<fn([u8; 2]) -> u16> = match stream.fill_buf()? {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(u16::from_be_bytes),
            _ => None,
        };
        Ok(Self { stream, utf16, number: 0, after_return: false })
    }

    /// Fills `line` up to the next line end, and gives that, or nothing at the end of the stream.
    fn read_bytes(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        loop {
            let buffer = self.stream.fill_buf()?;
            let length = buffer.iter().position(|byte| b"\n\r".contains(byte)).unwrap_or(buffer.len());
            let end = buffer.get(length).copied();
            if line.len() <= MAX_BYTES + 3 {
                line.extend_from_slice(&buffer[..length]);
            }
            self.stream.consume(length + usize::from(end.is_some()));
            if end.is_some() || length == 0 {
                return Ok(end);
            }
        }
    }

    fn read_utf16(&mut self, unit: fn([u8; 2]) -> u16, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        let (mut units, mut pair) = (Vec::new(), [0; 2]);
        let end = loop {
            match self.stream.read_exact(&mut pair).map(|()| unit(pair)) {
                Ok(end @ (0x0a | 0x0d)) => break Some(end as u8),
                Ok(unit) => units.extend((units.len() <= MAX_BYTES).then_some(unit)),
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break None,
                Err(error) => return Err(error),
            }
        };
        *line = String::from_utf16_lossy(&units).into_bytes();
        Ok(end)
    }

    /// The next line, or `None` at the end.
    pub fn next_line(&mut self) -> io::Result<Option<Line>> {
        loop {
            let mut bytes = Vec::new();
            let end = match self.utf16 {
                Some(unit) => self.read_utf16(unit, &mut bytes)?,
                None => self.read_bytes(&mut bytes)?,
            };
            let completes_crlf = self.after_return && bytes.is_empty() && end == Some(b'\n');
            self.after_return = end == Some(b'\r');
            self.number += u64::from(!completes_crlf);
            if bytes.starts_with("\u{feff}".as_bytes()) {
                bytes.drain(..3);
            }
            let is_blank = |c: char| c.is_whitespace() || c == '\u{1a}';
            if bytes.starts_with(b"{") || !std::str::from_utf8(&bytes).is_ok_and(|text| text.chars().all(is_blank)) {
                return Ok(Some(Line { number: self.number, bytes }));
            } else if end.is_none() {
                return Ok(None);
            }
        }
    }
}
