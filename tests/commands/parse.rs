use std::io::{BufRead, BufReader, Write};

use crate::folder::{Folder, attachments};

const COUNT: [&str; 3] = ["parse", "--count", "grammar.lfg"];

#[test]
fn the_count_comes_before_the_readings() {
    let run = Folder::new().run(&["parse", "grammar.lfg", "She sees dogs with her."]);
    insta::assert_snapshot!(run.exits(0).output);
}

#[test]
fn the_exit_status_is_the_worst_answer() {
    let folder = Folder::new();
    let counts = |input, status| folder.feed(&COUNT, input).exits(status).output;
    assert_eq!(counts("Dogs bark.\n\n  \nNP: the dog\n", 0), "1\n1\n");
    assert_eq!(
        counts("Dogs barks.\nCats bark.\nDogs bark.", 1),
        "0\n0\n1\n"
    );
    assert_eq!(
        counts("Dogs barks.\nDogs \0 bark.\nDogs bark.", 2),
        "0\n?\n1\n"
    );
    assert_eq!(counts("", 0), "");
}

#[test]
fn failures_name_the_word_or_point_to_why() {
    let run = Folder::new().run(&["parse", "grammar.lfg", "Dogs barks.", "Cats bark."]);
    let run = run
        .exits(1)
        .prints("no reading")
        .complains("zweig why grammar.lfg");
    run.complains("sentence 2: unknown word `Cats`");
}

#[test]
fn a_limit_names_its_flag_and_the_batch_goes_on() {
    let folder = Folder::new();
    let input = [attachments(0), attachments(40), attachments(1)].join("\n");
    for (flag, value) in [("--max-words", "20"), ("--max-edges", "300")] {
        let run = folder.feed(&["parse", "pp.lfg", "--count", flag, value], &input);
        assert_eq!(
            run.exits(2).complains(flag).complains("line 2").output,
            "1\n?\n2\n"
        );
    }
    for (flag, value) in [("--max-memory", "0"), ("--timeout", "0.000001")] {
        let run = folder.run(&["parse", "pp.lfg", "--count", flag, value, &attachments(40)]);
        assert_eq!(run.exits(2).complains(flag).output, "?\n");
    }
    let all = [
        "parse",
        "pp.lfg",
        "--show",
        "all",
        "--max-memory",
        "8",
        &attachments(12),
    ];
    folder
        .run(&all)
        .exits(2)
        .complains("while unpacking 742900 readings");
}

#[test]
fn any_reading_can_be_picked() {
    let (folder, sentence) = (Folder::new(), attachments(15));
    let pick = |number| folder.run(&["parse", "pp.lfg", "-f", "json", "-r", number, &sentence]);
    let last = &pick("35357670").exits(0).objects()[0];
    assert_eq!(last["readings"], "35357670");
    assert_eq!(last["analyses"][0]["number"], "35357670");
    pick("35357671")
        .exits(2)
        .complains("there is no reading 35357671");
}

#[test]
fn json_has_a_version_and_a_status() {
    let sentences = ["Dogs bark.", "Dogs barks.", "Cats bark.", "She sees a dog."];
    let flags = [
        "parse",
        "grammar.lfg",
        "--format",
        "json",
        "--max-words",
        "4",
    ];
    let run = Folder::new().run(&[&flags[..], &sentences].concat());
    insta::assert_snapshot!(run.exits(2).output);
}

#[test]
fn output_does_not_depend_on_the_threads() {
    let folder = Folder::new();
    let lines = (0..60).map(|line| attachments(line % 4) + ["\n", " dog\n", " cat\n"][line % 3]);
    let input: String = lines.collect();
    let run = |jobs| folder.feed(&["parse", "pp.lfg", "--stats", "--jobs", jobs], &input);
    assert_eq!(run("1").complains("own nodes"), run("5"));
}

#[test]
fn each_line_is_answered_before_the_next_is_read_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let mut child = folder.command(&COUNT).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..3 {
        input.write_all(b"Dogs bark.\n").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), "1");
    }
    drop(answers);
    while input.write_all(b"Dogs bark.\n").is_ok() {}
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn standard_input_is_read_as_it_was_saved() {
    let folder = Folder::new();
    folder.edit("grammar.lfg", "grammar.lfg", &[("girls ", "fées ")]);
    let text = "\u{feff}fées bark\r\nfe\u{301}es\u{a0}bark\r\n";
    let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [text.as_bytes(), &wide, b"f\xe9es bark\rf\xe9es bark"] {
        assert_eq!(folder.feed(&COUNT, input).exits(0).output, "1\n1\n");
    }
}

#[test]
fn bad_arguments_are_errors() {
    let folder = Folder::new();
    folder
        .run(&["parse", "missing.lfg", "a"])
        .exits(2)
        .complains("missing.lfg");
    let root = folder.run(&["parse", "grammar.lfg", "--root", "np", "dogs"]);
    root.exits(2)
        .complains("no category `np`; did you mean `NP`?");
    folder
        .run(&["parse", "grammar.lfg", "--jobs", "0"])
        .exits(2);
}

#[test]
fn a_broken_entry_gets_one_line_unless_it_is_used() {
    let folder = Folder::new();
    folder.edit(
        "grammar.lfg",
        "grammar.lfg",
        &[("@(PLURAL girl)", "@(PLURAL girl")],
    );
    let unused = folder.feed(&COUNT, "Dogs bark.").exits(0);
    assert_eq!(unused.errors.lines().count(), 1);
    let used = folder.feed(&COUNT, "Girls bark.\nGirls bark.").exits(1);
    assert_eq!(used.errors.matches("@(PLURAL girl").count(), 1);
}

#[test]
fn a_variant_builds_on_a_built_in_grammar() {
    let folder = Folder::new();
    folder.write(
        "mine.lfg",
        "MINE GERMAN CONFIG (1.0)\n BASECONFIGFILE german.\n ROOTCAT N.\n----\n",
    );
    assert_eq!(
        folder
            .feed(&["parse", "-c", "mine.lfg"], "Kinder spielen.")
            .output,
        "0\n"
    );
    folder.run(&["parse", "mine.lfg", "Rolle"]).exits(0);
}

#[test]
fn new_overwrites_nothing() {
    let folder = Folder::new();
    folder.write("suite.txt", "mine");
    std::fs::remove_file(folder.path("grammar.lfg")).unwrap();
    folder
        .run(&["new"])
        .exits(2)
        .complains("suite.txt exists already");
    assert_eq!(folder.read("suite.txt"), "mine");
    assert!(!folder.path("grammar.lfg").exists());
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::new();
    let script = folder.run(&["completions", "bash"]).exits(0).output;
    for command in ["parse", "test", "diff", "why", "serve", "new"] {
        folder
            .run(&[command, "--help"])
            .prints(&format!("Examples:\n  zweig {command}"));
        assert!(script.contains(&format!("zweig,{command})")));
    }
}
