"""Lookup in a large generated analyser, against foma's flookup."""

import json
import random
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measuring import ROOT, Bench, Command, Item, Missing, Run, WrongAnswer
from report import Report

STEMS = 150_000
WORDS = 300_000

# Tags and their endings. The prefix `ge` sets a flag, which only the participle accepts.
PARADIGMS = {
    "Noun": {"+Sg+Nom": "", "+Sg+Gen": "es", "+Pl+Nom": "e", "+Pl+Gen": "e", "+Pl+Dat": "en"},
    "Verb": {"+Inf": "en", "+1+Sg": "e", "+3+Sg": "t", "+3+Pl": "en", "+Past+Sg": "te"},
    "Adj": {"+Pos": "", "+Pos+Pl": "e", "+Comp": "er", "+Comp+Pl": "ere", "+Sup": "sten"},
}
FLAGS = ("@P.GE.ON@", "@R.GE@", "@D.GE@")

Results = list[frozenset[str]]


def lexicon(rng: random.Random) -> dict[str, str]:
    """Stems, and the paradigm of each."""
    onsets = [*"bdfghklmnprstwz", "br", "fl", "kr", "sch", "st"]
    syllables = [o + v + c for o in onsets for v in "aeiouäü" for c in ("", "", "n", "r", "l")]
    stems: dict[str, str] = {}
    while len(stems) < STEMS:
        stems["".join(rng.choices(syllables, k=rng.randint(2, 4)))] = rng.choice(list(PARADIGMS))
    return stems


def lexc(stems: dict[str, str]) -> str:
    tags = {
        f"+{tag}" for name, own in PARADIGMS.items() for t in own for tag in (name + t).split("+")
    }
    prefix, required, disallowed = FLAGS
    lines = [f"Multichar_Symbols +Part {' '.join([*sorted(tags), *FLAGS])}", "LEXICON Root"]
    lines += ["Stems ;", f"{prefix}:{prefix}ge Stems ;", "LEXICON Stems"]
    lines += [f"{stem} {name} ;" for stem, name in stems.items()]
    for name, endings in PARADIGMS.items():
        lines.append(f"LEXICON {name}")
        lines += [f"{disallowed}+{name}{t}:{disallowed}{end} # ;" for t, end in endings.items()]
        if name == "Verb":
            lines.append(f"{required}+Verb+Part:{required}t # ;")
    return "\n".join(lines) + "\n"


def pairs(rng: random.Random, stems: dict[str, str]) -> list[tuple[str, str]]:
    """Analyses and their forms. Every tenth is misspelt."""
    chosen = []
    for number, (stem, name) in enumerate(rng.choices(list(stems.items()), k=WORDS)):
        tags, ending = rng.choice(list(PARADIGMS[name].items()))
        stem += "x" if number % 10 == 9 else ""
        if name == "Verb" and number % 6 == 0:
            chosen.append((f"{stem}+Verb+Part", f"ge{stem}t"))
        else:
            chosen.append((f"{stem}+{name}{tags}", stem + ending))
    return chosen


@dataclass(frozen=True, kw_only=True)
class LookupRun(Run):
    """One call of a program that prints what flookup prints. Its grammar is a transducer."""

    program: str | Path
    expected: Results

    def command(self, zweig: Path) -> Command:
        return [self.program, *self.options, self.grammar]

    def check(self, lines: Sequence[str]) -> None:
        if results(lines) != self.expected:
            raise WrongAnswer(f"{self.program} does not give flookup's results")


def results(lines: Sequence[str]) -> Results:
    return [frozenset(block.split("\n")) for block in "\n".join(lines).strip().split("\n\n")]


def build_lookup() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--package", "zweig-morphology"]
    command += ["--example", "lookup", "--message-format=json-render-diagnostics"]
    built = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    paths = (json.loads(line).get("executable") for line in built.stdout.splitlines())
    return next(Path(path) for path in paths if path)


def transducers(bench: Bench, report: Report) -> None:
    """An analyser of 150,000 stems, against foma's flookup"""
    if not (shutil.which("foma") and shutil.which("flookup")):
        raise Missing("foma is not installed; Debian's package is `foma`")
    programs: dict[str, str | Path] = {"zweig": build_lookup(), "flookup": "flookup"}
    rng = random.Random(1)
    stems = lexicon(rng)
    bench.write("stems.lexc", lexc(stems))
    script = ["-e", "read lexc stems.lexc", "-e", "save stack stems.foma", "-s"]
    subprocess.run(["foma", *script], cwd=bench.scratch, check=True, stdout=subprocess.DEVNULL)
    file = bench.scratch / "stems.foma"
    analyses, forms = zip(*pairs(rng, stems), strict=True)

    for task, options, inputs in (("analysing", [], forms), ("generating", ["-i"], analyses)):
        runs = {}
        for size, words in (("one word", inputs[:1]), (f"{WORDS:,} words", inputs)):
            text = "".join(f"{word}\n" for word in words)
            printed = subprocess.check_output(
                ["flookup", *options, file], input=text, encoding="utf-8"
            )
            if printed.count("\t+?") > len(words) / 10:
                raise WrongAnswer("flookup rejects words of the generated lexicon")
            items, expected = [Item(word) for word in words], results(printed.splitlines())
            for name, program in programs.items():
                runs[f"{name}, {task} {size}"] = LookupRun(
                    file, items, options, program=program, expected=expected
                )
        our_load, their_load, ours, theirs = (
            report.run(name, cost).cpu for name, cost in bench.compare(runs).items()
        )
        report.at_least(f"flookup's time over zweig's, {task}", theirs / ours, 1)
        ratio = (theirs - their_load) / (ours - our_load)
        report.at_least(f"flookup's time over zweig's, {task} without loading", ratio, 1)
