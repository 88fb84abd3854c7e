//! Decodes a stream line by line, without waiting for more than the line.

use std::io::{self, BufRead};

use encoding_rs::{UTF_8, UTF_16BE};

use super::{Decoded, Encoding, clean, eight_bit, reject_binary, strictly, unicode_form};
use crate::Diagnostic;

/// The bytes of one line that are kept in memory.
const LONGEST_LINE: usize = 64 << 20;

/// The clean lines of a stream, without their line ends.
///
/// A line that cannot be decoded is an `Err`, and the next lines follow. A failure to read is
/// the last item.
#[derive(Debug)]
pub struct Lines<R> {
    reader: R,
    declared: Option<Encoding>,
    /// The bytes that were read to recognise the encoding and are not yet used, last first.
    pending: Vec<u8>,
    /// Known once the first bytes are read. UTF-8 stands for every eight-bit encoding.
    form: Option<&'static encoding_rs::Encoding>,
    line: usize,
    after_carriage_return: bool,
    finished: bool,
}

impl<R: BufRead> Lines<R> {
    /// Reads from `reader`. `declared` is the grammar's CHARACTERENCODING.
    pub fn new(reader: R, declared: Option<Encoding>) -> Self {
        Self {
            reader,
            declared,
            pending: Vec::new(),
            form: None,
            line: 0,
            after_carriage_return: false,
            finished: false,
        }
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        match self.pending.pop() {
            Some(byte) => Ok(Some(byte)),
            None => io::Read::bytes(&mut self.reader).next().transpose(),
        }
    }

    fn recognise(&mut self) -> io::Result<&'static encoding_rs::Encoding> {
        let mut start = Vec::new();
        while start.len() < 4 && start.last() != Some(&b'\n') {
            let available = self.reader.fill_buf()?;
            let length = available.len();
            if length == 0 {
                self.finished = start.is_empty();
                break;
            }
            start.extend_from_slice(available);
            self.reader.consume(length);
        }
        let (form, mark) = unicode_form(&start)
            .map_err(io::Error::other)?
            .unwrap_or((UTF_8, 0));
        self.pending = start[mark..].iter().rev().copied().collect();
        Ok(*self.form.insert(form))
    }

    /// The bytes of the next line, cut just past the longest length allowed.
    fn raw_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let form = self.form.map_or_else(|| self.recognise(), Ok)?;
        let mut line = Vec::new();
        while !self.finished {
            let Some(first) = self.byte()? else { break };
            let second = if form == UTF_8 { None } else { self.byte()? };
            let unit = match second {
                None => u16::from(first),
                Some(second) if form == UTF_16BE => u16::from_be_bytes([first, second]),
                Some(second) => u16::from_le_bytes([first, second]),
            };
            let after_carriage_return =
                std::mem::replace(&mut self.after_carriage_return, unit == 0x0D);
            match unit {
                0x0A if after_carriage_return => {}
                0x0A | 0x0D => return Ok(Some(line)),
                _ if line.len() > LONGEST_LINE => {}
                _ => line.extend(std::iter::once(first).chain(second)),
            }
        }
        self.finished = true;
        Ok((!line.is_empty()).then_some(line))
    }

    fn decode(&self, bytes: &[u8]) -> Result<Decoded, Diagnostic> {
        if bytes.len() > LONGEST_LINE {
            let (line, longest) = (self.line, LONGEST_LINE >> 20);
            return Err(Diagnostic::error(format!(
                "line {line} is longer than {longest} MiB"
            )));
        }
        let (text, warning) = match self.form {
            Some(form) if form != UTF_8 => (strictly(form, bytes, self.line)?, None),
            _ => eight_bit(bytes, self.declared, self.line)?,
        };
        reject_binary(&text, self.line)?;
        let text = clean(&text);
        Ok(Decoded { text, warning })
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<Decoded, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        self.line += 1;
        match self.raw_line() {
            Ok(line) => line.map(|bytes| self.decode(&bytes)),
            Err(error) => {
                self.finished = true;
                Some(Err(Diagnostic::error(format!(
                    "cannot read line {}: {error}",
                    self.line
                ))))
            }
        }
    }
}
