"""Compares zweig's counts, root structures and probabilities with NLTK's.

It takes the grammars that are named, and seeded random ones with features and with probabilities.
Their sentences are drawn from the rules without regard to features, so that many have no reading.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from canonical import from_nltk, from_zweig
from nltk.featstruct import TYPE
from nltk.grammar import CFG, PCFG, FeatStructNonterminal, FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser
from nltk.sem.drt import DrtParser
from probabilities import Judge
from random_grammar import random_grammar
from random_pcfg import random_pcfg

MOST_READINGS = 300


def name(category: Any) -> str:
    return str(category[TYPE] if isinstance(category, FeatStructNonterminal) else category)


def draw(grammar: CFG, chance: random.Random, longest: int) -> Iterator[str]:
    """Endless sentences of the backbone. An attempt that grows too long gives the empty one."""
    rules: dict[str, list[Any]] = {}
    for production in grammar.productions():
        rules.setdefault(name(production.lhs()), []).append(production.rhs())
    while True:
        words: list[str] = []
        needed = [grammar.start()]
        while needed and len(words) + len(needed) <= longest:
            symbol = needed.pop()
            if isinstance(symbol, str):
                words.append(symbol)
            elif name(symbol) in rules:
                needed.extend(reversed(chance.choice(rules[name(symbol)])))
        yield "" if needed else " ".join(words)


def run(
    binary: Path, path: Path, sentences: list[str], *options: str
) -> subprocess.CompletedProcess[str]:
    usual = ["--jobs=1", "--format=json", "--timeout=600"]
    command: list[str | Path] = [binary, "parse", *usual, *options, path]
    text = "\n".join(sentences)
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)


def zweig(binary: Path, path: Path, sentences: list[str], *options: str) -> list[Any]:
    ended = run(binary, path, sentences, *options)
    if ended.returncode not in (0, 1):
        sys.exit(f"zweig failed on\n{path.read_text(encoding='utf-8')}\n{ended.stderr}")
    return [json.loads(line) for line in ended.stdout.splitlines()]


def choose(binary: Path, path: Path, drawn: Iterator[str], amount: int) -> list[str]:
    """Up to `amount` sentences that zweig accepts, and as many that it rejects."""
    candidates = list(dict.fromkeys(filter(None, (next(drawn) for _ in range(20 * amount)))))
    counts = [int(each["readings"]) for each in zweig(binary, path, candidates, "--count")]
    counted = list(zip(candidates, counts, strict=True))
    accepted = [sentence for sentence, count in counted if 0 < count <= MOST_READINGS]
    rejected = [sentence for sentence, count in counted if count == 0]
    return accepted[:amount] + rejected[:amount]


def compare_fcfg(binary: Path, path: Path, amount: int, longest: int, seed: int) -> Counter[str]:
    text = path.read_text(encoding="utf-8")
    logic = DrtParser() if "DRS(" in text else None
    grammar = FeatureGrammar.fromstring(text, logic_parser=logic)
    parser = FeatureChartParser(grammar, max_time=None)
    sentences = choose(binary, path, draw(grammar, random.Random(seed), longest), amount)
    tally: Counter[str] = Counter()
    for sentence, parse in zip(
        sentences, zweig(binary, path, sentences, "--show=all"), strict=True
    ):
        ours = Counter(map(from_zweig, parse["analyses"]))
        try:
            trees = list(parser.parse(sentence.split()))
        except (TypeError, RecursionError):
            # NLTK cannot hash a list that a variable holds, nor bind a variable within itself.
            tally["crashes of NLTK"] += 1
            continue
        theirs = Counter(from_nltk(tree.label()) for tree in trees)
        differs = ours != theirs or int(parse["readings"]) != theirs.total()
        tally.update(
            sentences=1, accepted=bool(theirs), readings=theirs.total(), differences=differs
        )
        if differs and tally["differences"] == 1:
            print(f"{path.name}: {sentence}: {parse['readings']} readings, NLTK {theirs.total()}")
            print(f"  zweig alone: {list(ours - theirs)[:3]}")
            print(f"  NLTK alone:  {list(theirs - ours)[:3]}")
    return tally


def compare_pcfg(binary: Path, path: Path, amount: int, longest: int, seed: int) -> Counter[str]:
    try:
        grammar = PCFG.fromstring(path.read_text(encoding="utf-8"))
    except ValueError as error:
        is_taken = run(binary, path, []).returncode != 2
        if is_taken:
            print(f"{path.name}: NLTK alone refuses it: {error}")
        return Counter(refused=1, differences=is_taken)
    judge = Judge(grammar)
    drawn = draw(grammar, random.Random(seed), longest)
    sentences = choose(binary, path, drawn, amount)
    has_cycles = "feeds itself" in run(binary, path, sentences, "--count").stderr
    tally: Counter[str] = Counter()
    for parse in zweig(binary, path, sentences, "--show=all"):
        readings, faults = len(parse["analyses"]), list(judge.faults(parse, has_cycles, tally))
        tally.update(
            sentences=1, accepted=bool(readings), readings=readings, differences=bool(faults)
        )
        if faults and tally["differences"] == 1:
            print(f"{path.name}: {parse['sentence']}: {faults[0]}")
    return tally


def compare(binary: Path, path: Path, amount: int, longest: int, seed: int) -> Counter[str]:
    comparison = compare_pcfg if path.suffix == ".pcfg" else compare_fcfg
    return comparison(binary, path, amount, longest, seed)


def summary(title: str, tally: Counter[str]) -> bool:
    """Prints the totals. A comparison without any reading would prove nothing, and fails."""
    print(f"{title}: {', '.join(f'{count} {kind}' for kind, count in tally.items())}", flush=True)
    return tally["accepted"] > 0 and tally["differences"] == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("zweig", type=Path, help="the binary")
    parser.add_argument("grammars", type=Path, nargs="*", help=".fcfg and .pcfg files")
    parser.add_argument("--sentences", type=int, default=60, help="of each kind, for each file")
    parser.add_argument("--random", type=int, default=300, help="random grammars of each kind")
    parser.add_argument("--seed", type=int, default=0, help="of the first random grammar")
    given = parser.parse_intermixed_args()
    verdicts = [
        summary(path.name, compare(given.zweig, path, given.sentences, 12, given.seed))
        for path in given.grammars
    ]
    for suffix, generate in ((".fcfg", random_grammar), (".pcfg", random_pcfg)):
        tally: Counter[str] = Counter()
        with tempfile.TemporaryDirectory() as scratch:
            for seed in range(given.seed, given.seed + given.random):
                path = Path(scratch) / f"seed-{seed}{suffix}"
                path.write_text(generate(seed), encoding="utf-8")
                tally.update(compare(given.zweig, path, 6, 5, seed))
        if given.random:
            verdicts.append(summary(f"{given.random} random {suffix} grammars", tally))
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
