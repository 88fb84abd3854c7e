//! Seeded random transducers, and inputs that they are likely to accept.

use std::fmt::Write;

use fastrand::Rng;

const EPSILON: &str = "@0@";
const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";

/// Every state is on a path, and no cycle is silent on either side, so all results are finite.
pub struct RandomTransducer {
    /// Source, target, and the upper and lower symbol.
    pub arcs: Vec<(usize, usize, [String; 2])>,
    finals: Vec<usize>,
}

fn flag(rng: &mut Rng) -> String {
    let feature = rng.choice(["F", "G"]).unwrap();
    let value = rng.choice(["x", "y"]).unwrap();
    match rng
        .choice("PPNUURDrdCE".chars().collect::<Vec<_>>())
        .unwrap()
    {
        bare @ ('r' | 'd' | 'C') => format!("@{}.{feature}@", bare.to_ascii_uppercase()),
        'E' => "@E.F.G@".into(),
        operator => format!("@{operator}.{feature}.{value}@"),
    }
}

fn is_silent(symbol: &str) -> bool {
    symbol == EPSILON || symbol.starts_with('@') && symbol.contains('.')
}

impl RandomTransducer {
    pub fn new(rng: &mut Rng, symbols: &[&str]) -> Self {
        let states = rng.usize(2..8);
        let (has_flags, has_any_other) = (rng.bool(), rng.bool());
        let side = |rng: &mut Rng| match rng.usize(..12) {
            0..3 => EPSILON.to_owned(),
            3 if has_any_other => UNKNOWN.to_owned(),
            _ => symbols[rng.usize(..symbols.len())].to_owned(),
        };
        let mut ends: Vec<_> = (1..states).map(|state| (state - 1, state)).collect();
        ends.extend(
            (0..rng.usize(..3 * states)).map(|_| (rng.usize(..states), rng.usize(..states))),
        );
        ends.sort_unstable();
        let arc = |(source, target)| loop {
            let label = match rng.usize(..12) {
                0..4 if has_flags => [0, 1].map({
                    let flag = flag(rng);
                    move |_| flag.clone()
                }),
                4 if has_flags => [flag(rng), side(rng)],
                5 if has_any_other => [IDENTITY; 2].map(String::from),
                _ => [side(rng), side(rng)],
            };
            if source < target || !label.iter().any(|it| is_silent(it)) {
                break (source, target, label);
            }
        };
        let arcs = ends.into_iter().map(arc).collect();
        let finals = (0..states).filter(|&it| it == states - 1 || rng.usize(..4) == 0);
        Self {
            arcs,
            finals: finals.collect(),
        }
    }

    pub fn att(&self) -> String {
        let mut text = String::new();
        for (source, target, [upper, lower]) in &self.arcs {
            writeln!(text, "{source}\t{target}\t{upper}\t{lower}").unwrap();
        }
        for state in &self.finals {
            writeln!(text, "{state}").unwrap();
        }
        text
    }

    /// One side of a random walk, with a stray letter at times. Side 0 is the upper one.
    pub fn input(&self, rng: &mut Rng, side: usize) -> String {
        let (mut text, mut state) = (String::new(), 0);
        for _ in 0..6 {
            let arcs: Vec<_> = self.arcs.iter().filter(|arc| arc.0 == state).collect();
            if arcs.is_empty() || self.finals.contains(&state) && rng.usize(..3) == 0 {
                break;
            }
            let (_, target, label) = arcs[rng.usize(..arcs.len())];
            text.push_str(match label[side].as_str() {
                _ if rng.usize(..30) == 0 => "a",
                UNKNOWN | IDENTITY => rng.choice(["z", "ж", "z\u{301}"]).unwrap(),
                silent if is_silent(silent) => "",
                symbol => symbol,
            });
            state = *target;
        }
        text
    }
}
