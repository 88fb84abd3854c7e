//! Writing formulas, whose text can be exponentially larger than their shared form.

use std::fmt::{self, Display, Write};

use zweig_unify::{LimitHit, Symbol};

use crate::meter::Meter;

/// The bytes of a formula that a line of a trace shows.
const ABRIDGED_BYTES: usize = 600;

/// Collects text for as long as `admit` accepts each piece.
struct Guarded<F> {
    text: String,
    admit: F,
}

impl<F: FnMut(&str) -> bool> Write for Guarded<F> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        (self.admit)(piece).then_some(()).ok_or(fmt::Error)?;
        self.text.write_str(piece)
    }
}

pub(crate) fn abridged(item: impl Display) -> String {
    let mut written = 0;
    let mut output = Guarded {
        text: String::new(),
        admit: |piece: &str| {
            written += piece.len();
            written <= ABRIDGED_BYTES
        },
    };
    if write!(output, "{item}").is_err() {
        output.text.push('…');
    }
    output.text
}

pub(crate) fn whole(item: impl Display, meter: &Meter) -> Result<String, LimitHit> {
    let mut outcome = Ok(());
    let mut output = Guarded {
        text: String::new(),
        admit: |piece: &str| {
            meter.allocate(2 * piece.len());
            outcome = meter.tick(1);
            outcome.is_ok()
        },
    };
    // Only `admit` can fail, and it leaves its reason in `outcome`.
    let _ = write!(output, "{item}");
    let text = output.text;
    outcome.map(|()| text)
}

pub(crate) fn joined<I>(items: I, separator: &str) -> impl Display
where
    I: IntoIterator<Item: Display> + Clone,
{
    fmt::from_fn(move |formatter| {
        for (index, item) in items.clone().into_iter().enumerate() {
            let separator = if index == 0 { "" } else { separator };
            write!(formatter, "{separator}{item}")?;
        }
        Ok(())
    })
}

/// A path, as `<a b>`.
pub(crate) fn path(labels: &[Symbol]) -> impl Display {
    fmt::from_fn(move |formatter| write!(formatter, "<{}>", joined(labels, " ")))
}
