//! Xerox's binary format, as far as it could be read off some files. No specification is known.
//!
//! After the file's length come a date, a copyright line, the numbers of states and arcs, some
//! properties, the symbols, the labels, and the arcs in depth-first order.

use crate::alphabet::{Alphabet, SymbolId};
use crate::network::{Network, NetworkBuilder, StateId};
use crate::{Place, ReadError, ReadErrorKind};

const SCRAMBLING: usize = 0x10;
const DATE: usize = 0x14;
const FIRST_SYMBOL: usize = 2;

// The bits of an arc's first byte. The other four start the number of its label.
const MORE: u8 = 0x80;
const IS_ARC: u8 = 0x40;
const IS_LAST: u8 = 0x20;
const TO_FINAL: u8 = 0x10;

const EXPORT: &str = "load it in xfst, and export it with `write prolog > FILE.pl`";

fn declared_length(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.first_chunk()?) as usize)
}

/// There is no magic number. The copyright line tells a file whose length is wrong.
pub(super) fn is_xerox(bytes: &[u8]) -> bool {
    let Some(header) = bytes.get(DATE..bytes.len().min(DATE + 64)) else {
        return false;
    };
    let has_date = header.first().is_some_and(u8::is_ascii_alphanumeric) && header.contains(&0);
    has_date && declared_length(bytes) == Some(bytes.len())
        || header.windows(10).any(|it| it == b"\0Copyright")
}

pub(super) fn read(bytes: &[u8]) -> Result<Network, ReadError> {
    if bytes[SCRAMBLING] != 0 {
        let message = format!("this is Xerox's binary format with scrambled strings; {EXPORT}");
        return Err(ReadError::new(ReadErrorKind::Scrambled, message).at(Place::Byte(SCRAMBLING)));
    }
    let mut reader = Reader { bytes, at: 0 };
    if let Some(declared) = declared_length(bytes).filter(|&it| it != bytes.len()) {
        return Err(reader.damaged(format!(
            "the file has {} bytes, but its header says {declared}",
            bytes.len()
        )));
    }
    reader.at = DATE;
    for _date_and_copyright in 0..2 {
        while reader.byte()? != 0 {}
    }
    reader.take(4)?;
    let (states, arcs) = (reader.number()?, reader.number()?);

    // The layout of the properties is unknown, so the symbols are taken to start at the first byte
    // from which all the rest is sound. The attempt that came furthest explains a failure.
    let mut furthest = (
        0,
        reader.damaged(format!("no symbols were found; {EXPORT}")),
    );
    let mut allowance = 4 * bytes.len() + (1 << 16);
    for start in reader.at..bytes.len() {
        let mut attempt = Reader { bytes, at: start };
        if attempt.number().is_err() || attempt.number() != Ok(FIRST_SYMBOL) {
            continue;
        }
        attempt.at = start;
        let error = match attempt.network(states, arcs) {
            Ok(network) => return Ok(network),
            Err(error) if error.kind == ReadErrorKind::SeveralNetworks => return Err(error),
            Err(error) => error,
        };
        let progress = attempt.at - start;
        if progress > furthest.0 {
            furthest = (progress, error);
        }
        // An attempt takes some time even if it fails at once.
        match allowance.checked_sub(progress + 64) {
            Some(left) => allowance = left,
            None => break,
        }
    }
    Err(furthest.1)
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn damaged(&self, message: impl Into<String>) -> ReadError {
        ReadError::damaged(message).at(Place::Byte(self.at))
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], ReadError> {
        let taken = self.bytes[self.at..].get(..length);
        let taken = taken.ok_or_else(|| self.damaged("the file ends too early"))?;
        self.at += length;
        Ok(taken)
    }

    fn byte(&mut self) -> Result<u8, ReadError> {
        Ok(self.take(1)?[0])
    }

    fn number(&mut self) -> Result<usize, ReadError> {
        let first = self.byte()?;
        self.rest_of_number(first, 0x3f)
    }

    /// The high bits come first, and each further byte adds seven.
    fn rest_of_number(&mut self, mut byte: u8, mask: u8) -> Result<usize, ReadError> {
        let (start, mut value) = (self.at, usize::from(byte & mask));
        while byte & MORE != 0 {
            if self.at - start == 3 {
                return Err(self.damaged("a number is too long"));
            }
            byte = self.byte()?;
            value = value << 7 | usize::from(byte & !MORE);
        }
        Ok(value)
    }

    fn one_of<T: Copy>(&self, items: &[T], index: usize, what: &str) -> Result<T, ReadError> {
        let item = items.get(index).copied();
        item.ok_or_else(|| self.damaged(format!("there is no {what} {index}")))
    }

    fn network(&mut self, states: usize, arcs: usize) -> Result<Network, ReadError> {
        let mut network = NetworkBuilder::new();
        let symbols = self.symbols(&mut network.alphabet)?;
        let labels = self.labels(&symbols)?;
        let found = (self.arcs(&labels, &mut network)?, network.arcs());
        if found != (states, arcs) {
            return Err(self.damaged(format!(
                "there are {} states and {} arcs, but the header says {states} and {arcs}",
                found.0, found.1
            )));
        }
        // One number follows, which seems to be the network's length.
        if self.at < self.bytes.len() {
            self.number()?;
        }
        if self.at < self.bytes.len() {
            let message = format!("more follows the first network, perhaps another; {EXPORT}");
            let error = ReadError::new(ReadErrorKind::SeveralNetworks, message);
            return Err(error.at(Place::Byte(self.at)));
        }
        Ok(network.finish())
    }

    fn symbols(&mut self, alphabet: &mut Alphabet) -> Result<Vec<SymbolId>, ReadError> {
        let (count, _first) = (self.number()?, self.number()?);
        let mut symbols = vec![SymbolId::EPSILON, SymbolId::IDENTITY];
        for _ in 0..count {
            let length = self.number()?;
            let units = self.take(2 * length)?.chunks_exact(2);
            let units = units.map(|unit| u16::from_be_bytes([unit[0], unit[1]]));
            let text: Result<String, _> = char::decode_utf16(units).collect();
            let text = text.map_err(|_| self.damaged("a symbol is not valid UTF-16"))?;
            let id = alphabet.add_spelled(&text);
            symbols.push(id.map_err(|error| error.at(Place::Byte(self.at)))?);
        }
        Ok(symbols)
    }

    fn labels(&mut self, symbols: &[SymbolId]) -> Result<Vec<(SymbolId, SymbolId)>, ReadError> {
        let (count, arity) = (self.number()?, self.number()?);
        if !(1..=2).contains(&arity) {
            return Err(self.damaged(format!("the arity is {arity}, not 1 or 2")));
        }
        let mut labels = Vec::new();
        for _ in 0..count {
            let upper = self.number()?;
            let lower = if arity == 2 { self.number()? } else { upper };
            let symbol = |number| self.one_of(symbols, number, "symbol");
            labels.push((symbol(upper)?, symbol(lower)?));
        }
        Ok(labels)
    }

    /// Gives the number of states.
    fn arcs(
        &mut self,
        labels: &[(SymbolId, SymbolId)],
        network: &mut NetworkBuilder,
    ) -> Result<usize, ReadError> {
        let mut states = 1;
        let mut unfinished = vec![StateId::START];
        while let Some(&source) = unfinished.last() {
            let first = self.byte()?;
            if first & IS_ARC == 0 {
                return Err(self.damaged("expected an arc"));
            }
            let label = self.rest_of_number(first, 0x0f)?;
            let label = self.one_of(labels, label, "label")?;
            if first & IS_LAST != 0 {
                unfinished.pop();
            }
            // An arc in place of the target's number is the first arc of a new state.
            let target = if (self.bytes.get(self.at)).is_some_and(|next| next & IS_ARC != 0) {
                unfinished.push(StateId::new(states));
                states
            } else {
                self.number()?
            };
            if target > states {
                return Err(self.damaged(format!("there is no state {target} yet")));
            }
            states += usize::from(target == states);
            network.add_arc(source, StateId::new(target), label);
            if first & TO_FINAL != 0 {
                network.add_final(StateId::new(target));
            }
        }
        Ok(states)
    }
}
