"""Sentences that grow with n, for textbook LFG analyses and for the bundled grammars."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import cycle, islice
from math import comb, factorial
from pathlib import Path

from measuring import ROOT, Item, Run


@dataclass(frozen=True)
class Family:
    """A grammar, its sentence and optimal readings for each n, and the largest n that is run."""

    grammar: str
    sentence: Callable[[int], str]
    readings: Callable[[int], int | None]
    size: int = 32

    def run(self, n: int) -> Run:
        grammar: str | Path = self.grammar
        if self.grammar.endswith(".lfg"):
            grammar = ROOT / "tests" / "cases" / "growth" / self.grammar
        return Run(grammar, [Item(self.sentence(n), self.readings(n))])


def catalan(n: int) -> int:
    return comb(2 * n, n) // (n + 1)


@cache
def schroeder(n: int) -> int:
    """The ways to bracket n conjuncts into groups of two or more."""
    return 1 if n <= 2 else ((6 * n - 9) * schroeder(n - 1) - (n - 3) * schroeder(n - 2)) // n


def in_turn(phrases: list[str], n: int) -> str:
    return " ".join(islice(cycle(phrases), n))


ADJECTIVES = ["nom-a", "acc-a", "dat-a", "gen-a"]
CLAUSES = [
    "and the girl washed in the kitchen",
    "and the boy sold in the city",
    "and the man bought in the morning",
]
PLACES = ["im Garten", "mit dem Lehrer", "in der Stadt", "am See"]

FAMILIES = {
    "constructive-case": Family(
        "constructive-case.lfg",
        lambda n: f"gen acc give nom dat {in_turn(ADJECTIVES, n)}",
        lambda n: 1,
    ),
    "topic-clauses": Family(
        "topic.lfg", lambda n: "n " + "n say p n that " * n + "n sleep p", lambda n: 1
    ),
    "topic-pps": Family("topic.lfg", lambda n: "n n sleep" + " p n" * n + " p", catalan),
    "extraposed": Family(
        "extraposed.lfg", lambda n: "n sleep" + " p n" * n + " who sleep", lambda n: catalan(n + 1)
    ),
    "reflexive": Family("reflexive.lfg", lambda n: "n say p self that " * n + "n sleep", factorial),
    "english-conjuncts": Family(
        "english",
        lambda n: (
            f"The teacher saw the dog that the student found in the garden {in_turn(CLAUSES, n)}."
        ),
        lambda n: None,
        size=6,
    ),
    "german-extraposed": Family(
        "german",
        lambda n: f"Der Mann hat den Hund {in_turn(PLACES, n)} gesehen, der bellt.",
        lambda n: None,
        size=20,
    ),
    "constrained-case": Family(
        "constrained-case.lfg",
        lambda n: "acc " + "dat nom say that " * n + "gen nom dat give",
        lambda n: 1,
    ),
    "middle-field": Family(
        "middle-field.lfg", lambda n: "nom acc dat gen give" + " want" * n, lambda n: 1
    ),
    "noun-conjuncts": Family(
        "coordination.lfg", lambda n: "n see " + " and ".join(["n"] * n), schroeder
    ),
    "across-the-board": Family(
        "coordination.lfg", lambda n: "n n " + " and ".join(["see"] * n), schroeder
    ),
    "fragments": Family(
        "fragments.lfg", lambda n: "zzz n see n" + " p n" * n, lambda n: catalan(n + 1)
    ),
}
