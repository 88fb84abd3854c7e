//! Runs all solvers on growing families of terms. Prints the tables of docs/solvers.md, and
//! draws docs/solvers.svg.

mod families;
mod measure;
mod plot;

use std::error::Error;
use std::path::Path;

use zweig_solvers::Solver;

use crate::measure::{Cost, Curve, measure};

const SOLVERS: [(&str, Solver); 6] = [
    ("dnf", Solver::Dnf),
    ("kasper", Solver::Kasper),
    ("kasper, step 2", Solver::KasperApproximate),
    ("enf", Solver::Enf),
    ("contexts", Solver::Contexts),
    ("cfs", Solver::Cfs),
];

/// The terms of one size: one, or a sample of random ones.
type Family = fn(usize) -> Vec<String>;

const FAMILIES: [(&str, Family); 6] = [
    ("independent", |n| vec![families::independent(n)]),
    ("chain", |n| vec![families::chain(n)]),
    ("many combinations", |n| {
        vec![families::many_combinations(n)]
    }),
    ("few combinations", |n| vec![families::few_combinations(n)]),
    ("inheritance", |n| vec![families::inheritance(n)]),
    ("3-SAT", |n| sample(3, |seed| families::three_sat(n, seed))),
];

const SIZES: [usize; 16] = [
    3, 4, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 128, 256, 512, 1000,
];
/// The size at which the tables compare time, size and work.
const COMPARED_SIZE: usize = 12;
const SYSTEMIC_SAMPLES: u64 = 10;

fn sample(size: u64, term: impl Fn(u64) -> String) -> Vec<String> {
    (0..size).map(term).collect()
}

/// The costs, up to the first size that is beyond the limits.
fn curve(solver: Solver, family: Family) -> Curve {
    let point = |n| Some((n, measure(solver, &family(n))?));
    SIZES.into_iter().map_while(point).collect()
}

fn print_table(title: &str, rows: &[(&str, Vec<Curve>)], cell: impl Fn(&Curve) -> Option<String>) {
    println!(
        "\n| {title} | {} |",
        SOLVERS.map(|solver| solver.0).join(" | ")
    );
    println!("| --- |{}", " ---: |".repeat(SOLVERS.len()));
    for (name, curves) in rows {
        let cells = curves.iter().map(|curve| cell(curve).unwrap_or("–".into()));
        println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
    }
}

fn print_systemic(title: &str, family: fn(usize, u64) -> String) {
    println!("\n| {title} | ms at 98 | ms at 440 | growth of time | growth of work |");
    println!("| --- |{}", " ---: |".repeat(4));
    let samples = [98, 440].map(|n| sample(SYSTEMIC_SAMPLES, |seed| family(n, seed)));
    for (name, solver) in SOLVERS {
        let Some(small) = measure(solver, &samples[0]) else {
            println!("| {name} | – | – | – | – |");
            continue;
        };
        let rest = measure(solver, &samples[1]).map_or("– | – | –".into(), |large| {
            let (time, work) = (
                large.milliseconds / small.milliseconds,
                large.work / small.work,
            );
            format!("{:.1} | {time:.1} | {work:.1}", large.milliseconds)
        });
        println!("| {name} | {:.1} | {rest} |", small.milliseconds);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs benchmarks too, unoptimised and without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    print_systemic("with a sentence", families::systemic);
    print_systemic("without", families::bare_systemic);
    let rows = FAMILIES.map(|(name, family)| {
        eprintln!("measuring: {name}");
        let curves = SOLVERS.map(|(_, solver)| curve(solver, family));
        measure::assert_agreement(name, &curves);
        (name, Vec::from(curves))
    });
    print_table("largest n", &rows, |curve| {
        Some(curve.last()?.0.to_string())
    });
    let compare = |title: &str, cell: fn(&Cost) -> String| {
        print_table(&format!("{title} at n = {COMPARED_SIZE}"), &rows, |curve| {
            Some(cell(
                &curve.iter().find(|point| point.0 == COMPARED_SIZE)?.1,
            ))
        });
    };
    compare("ms", |cost| format!("{:.3}", cost.milliseconds));
    compare("size", |cost| format!("{:.0}", cost.size));
    compare("work", |cost| format!("{:.0}", cost.work));
    print_table("ms at n = 1000", &rows, |curve| {
        let (_, cost) = curve.get(SIZES.len() - 1)?;
        Some(format!("{:.1}", cost.milliseconds))
    });
    let target = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/solvers.svg");
    plot::draw(&target, &SOLVERS.map(|solver| solver.0), &rows)
}
