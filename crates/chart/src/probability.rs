//! Probabilities that do not underflow.

use std::f64::consts::LOG10_2;
use std::fmt;

/// The bits of an `f64` below its exponent.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// What an `f64` adds to its exponent.
const BIAS: i64 = f64::MAX_EXP as i64 - 1;

/// The probability of a tree. It has the precision of an `f64`, but can be far smaller.
/// It displays with six significant digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Probability {
    /// The power of two. It comes first, so that the derived order is that of the numbers.
    exponent: i64,
    /// The bits of an `f64` from 1 to below 2.
    significand: u64,
}

impl Probability {
    const ZERO: Self = Self {
        exponent: i64::MIN,
        significand: 0,
    };

    /// `value` is finite and not negative.
    pub(crate) fn new(value: f64) -> Self {
        // The factor makes a subnormal number normal.
        Self::scaled(
            value * (1u64 << FRACTION_BITS) as f64,
            -i64::from(FRACTION_BITS),
        )
    }

    /// `value` times two to the power of `exponent`.
    fn scaled(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        Self {
            exponent: exponent.saturating_add((bits >> FRACTION_BITS) as i64 - BIAS),
            significand: bits & ((1 << FRACTION_BITS) - 1) | 1f64.to_bits(),
        }
    }

    fn significand(self) -> f64 {
        f64::from_bits(self.significand)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        // Only empty rules, which can square a probability at each level, get that far.
        let exponent = self.exponent.checked_add(other.exponent);
        exponent.map_or(Self::ZERO, |exponent| {
            Self::scaled(self.significand() * other.significand(), exponent)
        })
    }

    /// The nearest `f64`, as NLTK's `prob()`. That is 0 below about 5e-324.
    pub fn to_f64(self) -> f64 {
        // In two steps, as the power alone may be too small.
        let exponent = self.exponent.max(-2 * (BIAS - 1));
        let power = |exponent: i64| f64::from_bits(((exponent + BIAS) as u64) << FRACTION_BITS);
        self.significand() * power(exponent / 2) * power(exponent - exponent / 2)
    }

    /// The logarithm to base 2, as NLTK's `logprob()`. It is finite unless the probability is 0.
    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.significand().log2()
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut value, mut shift) = (self.to_f64(), 0);
        if !value.is_normal() && *self != Self::ZERO {
            let log10 = self.log2() * LOG10_2;
            (value, shift) = (10f64.powf(log10 - log10.floor()), log10.floor() as i64);
        }
        let rounded = format!("{value:.5e}");
        let (digits, power) = rounded.split_once('e').ok_or(fmt::Error)?;
        match power.parse::<i64>().or(Err(fmt::Error))? + shift {
            -4.. => write!(formatter, "{}", rounded.parse::<f64>().or(Err(fmt::Error))?),
            power => {
                let digits = digits.trim_end_matches('0').trim_end_matches('.');
                write!(formatter, "{digits}e{power}")
            }
        }
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
