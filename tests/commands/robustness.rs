//! Fragments, starred readings and passes, as each command shows them.

use crate::folder::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("reparse.lfg", include_str!("../cases/xle/reparse.lfg"));
    folder.write("stop.lfg", include_str!("../cases/xle/stoppoint.lfg"));
    folder
}

fn json(folder: &Folder, grammar: &str, sentence: &str) -> serde_json::Value {
    let run = folder.run(&["parse", grammar, sentence, "-f", "json", "--stats"]);
    run.objects().remove(0)
}

#[test]
fn fragments_are_shown_except_in_the_bare_count() {
    let (folder, broken) = (folder(), "owl hoots zzz");
    let parse = |flag| folder.run(&["parse", "reparse.lfg", broken, flag]);
    parse("--packed")
        .prints("*1+1 readings in fragments")
        .prints("FIRST");
    assert_eq!(parse("--count").exits(0).output, "1+1\n");
    parse("--root=S").exits(1);
    (folder.run(&["why", "reparse.lfg", broken]))
        .prints("in fragments")
        .prints("--root S");
    for (sentence, is_flawed) in [(broken, true), ("owl hoots", false)] {
        let object = json(&folder, "reparse.lfg", sentence);
        assert_eq!([&object["starred"], &object["fragments"]], [is_flawed; 2]);
    }
}

#[test]
fn fragments_do_not_reassure_a_suite() {
    let folder = folder();
    folder.write("good.txt", "hoots owl");
    folder.write("bad.txt", "*hoots owl\nhoots owl (*1 0.01 16)");
    let test = |suite| folder.run(&["test", "reparse.lfg", suite]);
    test("good.txt")
        .exits(1)
        .prints("found *1 reading in fragments");
    test("bad.txt").exits(0);
    folder.edit(
        "reparse.lfg",
        "new.lfg",
        &[("(^ SUBJ)=!; V", "(^ SUBJ)=!; , V")],
    );
    (folder.run(&["diff", "reparse.lfg", "new.lfg", "good.txt"])).prints("gained");
}

#[test]
fn a_star_needs_every_optimal_reading() {
    let folder = folder();
    folder.write("bad.txt", "*owls hoots");
    for (order, is_starred, status) in [
        ("*Loose Other", false, 1),
        ("Other *Loose", true, 1),
        ("(*Loose Other)", false, 1),
        ("*(Loose Other)", true, 0),
        ("Other NOGOOD (*Loose Third)", true, 0),
        ("Other STOPPOINT *Loose", true, 0),
    ] {
        let edits = [
            ("NOGOOD Loose STOPPOINT", order),
            ("o::* }", "o::* | Other $ o::* }"),
        ];
        folder.edit("stop.lfg", "star.lfg", &edits);
        assert_eq!(
            json(&folder, "star.lfg", "owls hoots")["starred"],
            is_starred,
            "{order}"
        );
        folder.run(&["test", "star.lfg", "bad.txt"]).exits(status);
    }
}

#[test]
fn passes_share_their_chart_and_their_budget() {
    let folder = folder();
    let stat = |grammar, sentence, name| json(&folder, grammar, sentence)["stats"][name].as_u64();
    folder.edit("stop.lfg", "once.lfg", &[(" STOPPOINT", "")]);
    let both = |name| ["once.lfg", "stop.lfg"].map(|grammar| stat(grammar, "owls hoots", name));
    assert_eq!(both("edges")[0], both("edges")[1]);
    assert!(both("unifications")[0] < both("unifications")[1]);

    let edges = stat("reparse.lfg", "owl hoots zzz", "edges").unwrap();
    let within = |edges: u64| {
        folder.run(&[
            "parse",
            "reparse.lfg",
            "owl hoots zzz",
            &format!("--max-edges={edges}"),
        ])
    };
    within(edges).exits(0);
    within(edges - 1)
        .exits(2)
        .complains(&format!("limit of {} edges", edges - 1));
}

#[test]
fn what_cannot_be_honoured_is_an_error() {
    let folder = folder();
    for (old, new, message) in [
        (
            "(^ SUBJ)=!",
            "(^ COMP*: Loose $ o::*; SUBJ)=!",
            "before STOPPOINT in an off-path",
        ),
        (
            "ROOTCAT S.",
            "ROOTCAT S. FIRSTWORD BOTH.",
            "either ASTYPED or BOTHCASES",
        ),
    ] {
        folder.edit("stop.lfg", "bad.lfg", &[(old, new)]);
        folder.run(&["check", "bad.lfg"]).exits(2).prints(message);
    }
}
