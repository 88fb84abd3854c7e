//! Growing families of terms, as the text of `.fs` files.

use fastrand::Rng;
use zweig_solvers::reduce_dimacs;
use zweig_syntax::SourceMap;

fn conjunction(n: usize, conjunct: impl Fn(usize, usize) -> String) -> String {
    let conjuncts: Vec<String> = (0..n).map(|i| conjunct(i, i + 1)).collect();
    conjuncts.join(" &\n") + "."
}

/// Each disjunction has a feature to itself: 2^n readings.
pub fn independent(n: usize) -> String {
    conjunction(n, |i, _| format!("[x{i}: {{a | b}}]"))
}

/// No two neighbours are both on: Fibonacci(n + 2) readings.
pub fn chain(n: usize) -> String {
    conjunction(n, |i, next| {
        format!("{{[x{i}: off] | [x{i}: on  x{next}: off]}}")
    })
}

/// Each disjunction adds its feature to one of the same two nodes, and all 2^n ways are consistent.
pub fn many_combinations(n: usize) -> String {
    conjunction(n, |i, _| format!("[x{i}: {{<p> | <q>}} & [f{i}: a]]"))
}

/// All disjunctions must choose alike: two readings, and no disjunct can be dropped.
pub fn few_combinations(n: usize) -> String {
    conjunction(n, |i, next| {
        format!("{{[x{i}: a  x{next}: a] | [x{i}: b  x{next}: b]}}")
    })
}

/// A type that doubles n times meets a disjunction at one of its leaves: one reading.
pub fn inheritance(n: usize) -> String {
    let doubled = |i: usize| format!("t{} := [l: @t{i}  r: @t{i}].\n", i + 1);
    let types: String = (0..n).map(doubled).collect();
    let path = "l ".repeat(n);
    format!("t0 := a.\n{types}@t{n} & [leaf: {{a | b}}  <leaf> = <{path}>].")
}

/// n variables in 4.26 n clauses, the ratio at which random formulas are hardest.
pub fn three_sat(n: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let clauses = n * 426 / 100;
    let mut text = format!("p cnf {n} {clauses}\n");
    for _ in 0..clauses {
        for variable in random.choose_multiple(1..=n, 3) {
            text += &format!("{}{variable} ", if random.bool() { "-" } else { "" });
        }
        text += "0\n";
    }
    let mut sources = SourceMap::new();
    let file = sources.add("random.cnf", text);
    reduce_dimacs(&sources, file).expect("the formula is well formed")
}

/// Systems in a region: a part of the network, such as mood or transitivity, with its own functions.
const REGION: usize = 14;
/// The systems of a region that have no entry condition.
const SIMULTANEOUS: usize = 3;

/// A systemic network of n disjunctions, unified with the description of a sentence.
///
/// As in Kasper's section 6, the sentence gives most systems one value: here three of four.
pub fn systemic(n: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(!seed);
    let decided = (0..n).filter(|_| random.usize(..4) > 0);
    let sentence: String = decided.map(|system| format!("  s{system}: v0")).collect();
    let network = network(n, seed);
    format!("grammar := {network}.\n@grammar & [subj: [number: v0  person: v0]{sentence}].")
}

/// The same network without a sentence. Its readings are all that the grammar allows.
pub fn bare_systemic(n: usize, seed: u64) -> String {
    network(n, seed) + "."
}

/// A systemic network of n disjunctions.
///
/// Each system offers two or three features, and is entered from a feature of an earlier system
/// of its region. A feature preselects a value for one of the region's functions. It may also
/// conflate two functions, preselect for the subject, or ask for a feature of any earlier system.
/// The first features of all systems are consistent, so there is always a reading.
fn network(n: usize, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut systems: Vec<Vec<String>> =
        (0..n).map(|system| features(system, &mut random)).collect();
    let mut network = Vec::new();
    while let Some(features) = systems.pop() {
        let (system, text) = (systems.len(), format!("{{{}}}", features.join(" | ")));
        if system % REGION < SIMULTANEOUS {
            network.push(text);
        } else {
            let entry = &mut systems[random.usize(system - system % REGION..system)];
            let feature = random.usize(..entry.len());
            entry[feature] += &format!(" & {text}");
        }
    }
    network.reverse();
    network.join(" &\n")
}

fn features(system: usize, random: &mut Rng) -> Vec<String> {
    let function = |random: &mut Rng| format!("r{}f{}", system / REGION, random.usize(..4));
    let attribute = |random: &mut Rng| ["number", "person", "case", "class"][random.usize(..4)];
    let feature = |index: usize, random: &mut Rng| {
        let value = |random: &mut Rng| if index == 0 { 0 } else { random.usize(..2) };
        let (role, name) = (function(random), attribute(random));
        let preselection = format!("{role}: [{name}: v{}]", value(random));
        let further = match random.usize(..10) {
            0 | 1 => format!("<{role}> = <{}>", function(random)),
            2 | 3 => format!("subj: [{}: v{}]", attribute(random), value(random)),
            4 if system > 0 => format!("s{}: v{}", random.usize(..system), value(random)),
            _ => String::new(),
        };
        format!("[s{system}: v{index}  {preselection}  {further}]")
    };
    (0..random.usize(2..4))
        .map(|index| feature(index, random))
        .collect()
}
