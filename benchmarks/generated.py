"""Large grammars, the same in every run, each with a sentence that it parses."""

import random
from string import ascii_lowercase

from measuring import Item


def word(number: int) -> str:
    """Different numbers give different words of five letters, in no alphabetical order."""
    scattered = number * 7_368_787
    return "".join(ascii_lowercase[scattered // 26**place % 26] for place in range(5))


def context_free(rules: int) -> tuple[str, Item]:
    """Like a treebank's grammar: 300 categories, a third of the rules phrasal and the rest words."""
    chance = random.Random(0)
    lines = ["S -> C0 C1", "C0 -> 'first'", "C1 -> 'second'"]
    while len(lines) < rules:
        if len(lines) % 3:
            lines.append(f"C{chance.randrange(250, 300)} -> '{word(len(lines))}'")
        else:
            daughters = (f"C{chance.randrange(300)}" for _ in range(chance.randint(2, 6)))
            lines.append(f"C{chance.randrange(250)} -> {' '.join(daughters)}")
    return "\n".join(lines), Item("first second", 1)


LFG_RULES = """\
BIG ENGLISH CONFIG (1.0)
  ROOTCAT S.
  GOVERNABLERELATIONS SUBJ OBJ.
----
BIG ENGLISH RULES (1.0)
  S --> N: (^ SUBJ)=!; V N: (^ OBJ)=!.
----
BIG ENGLISH TEMPLATES (1.0)
  VERB(P) = (^ PRED)='P<(^ SUBJ)(^ OBJ)>' (^ SUBJ NUM)=sg.
----
BIG ENGLISH LEXICON (1.0)
"""


def lfg_lexicon(entries: int) -> tuple[str, Item]:
    lines = (
        f"{word(index)} V * @(VERB {word(index)}).\n"
        if index % 2
        else f"{word(index)} N * (^ PRED)='{word(index)}' (^ NUM)=sg (^ PERS)=3.\n"
        for index in range(entries)
    )
    return f"{LFG_RULES}{''.join(lines)}----\n", transitive(entries)


def feature_lexicon(entries: int) -> tuple[str, Item]:
    rule = "S[SEM=<?v(?o,?s)>] -> N[NUM=?n, SEM=?s] V[NUM=?n, SEM=?v] N[SEM=?o]\n"
    lines = (
        f"V[NUM=sg, SEM=<\\y x.{word(index)}(x,y)>] -> '{word(index)}'\n"
        if index % 2
        else f"N[NUM=sg, PER=3, SEM=<{word(index)}>] -> '{word(index)}'\n"
        for index in range(entries)
    )
    return "%start S\n" + rule + "".join(lines), transitive(entries)


def transitive(entries: int) -> Item:
    """The first noun, the last verb and the last noun of a lexicon of even size."""
    return Item(" ".join(map(word, (0, entries - 1, entries - 2))), 1)
