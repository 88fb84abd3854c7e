"""Compares the trees of a probabilistic grammar, their probabilities and their order with NLTK's.

No one parser of NLTK takes every such grammar, so each is asked where it applies.
"""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from nltk import CFG, PCFG, ChartParser, InsideChartParser, Production, Tree, ViterbiParser


def tree_of(nodes: list[Any], index: int = 0) -> Any:
    node = nodes[index]
    if "word" in node:
        return node["word"]
    return Tree(node["category"], [tree_of(nodes, child) for child in node["children"]])


def text(tree: Any) -> str:
    return str(tree.pformat(margin=math.inf)).split(" (p=")[0]


def is_close(one: float, other: float) -> bool:
    """The factors are the same, but not their order."""
    return math.isclose(one, other, rel_tol=1e-12)


class Judge:
    """NLTK's parsers for one grammar."""

    def __init__(self, grammar: PCFG) -> None:
        self.grammar = grammar
        # Of a production that is stated twice, ViterbiParser takes the likelier.
        by_probability = sorted(grammar.productions(), key=lambda each: float(each.prob()))
        self.stated = {Production(each.lhs(), each.rhs()): each.prob() for each in by_probability}
        self.has_repeats = len(self.stated) < len(by_probability)
        self.has_empty = any(not each.rhs() for each in self.stated)
        self.chart = ChartParser(CFG(grammar.start(), list(self.stated)))

    def faults(self, parse: Any, has_cycles: bool, asked: Counter[str]) -> Iterator[str]:
        """What is wrong with zweig's answer. `asked` tallies the parsers that had a tree."""
        words = parse["sentence"].split()
        ours = [(tree_of(each["tree"]), each["probability"]) for each in parse["analyses"]]
        by_text = {text(tree): probability for tree, probability in ours}
        if not len(by_text) == len(ours) == int(parse["readings"]):
            yield "the trees are not as many as the count"
        if any(one[1] < after[1] for one, after in pairwise(ours)):
            yield "the trees are out of order"
        for tree, probability in ours:
            if not is_close(
                probability, math.prod(map(self.stated.__getitem__, tree.productions()))
            ):
                yield f"{probability} is not the product for {text(tree)}"
        # Which trees NLTK drops from a cyclic chart depends on the order of its search.
        if not has_cycles:
            asked.update(ChartParser=bool(ours))
            if set(map(text, self.chart.parse(words))) != set(by_text):
                yield "ChartParser has other trees"
        if self.has_empty:
            return
        best = list(ViterbiParser(self.grammar).parse(words))
        asked.update(ViterbiParser=len(best))
        if bool(best) != bool(ours) or not all(
            is_close(tree.prob(), ours[0][1]) and is_close(tree.prob(), by_text.get(text(tree), -1))
            for tree in best
        ):
            yield f"ViterbiParser has {best}"
        if not has_cycles and not self.has_repeats:
            asked.update(InsideChartParser=bool(ours))
            trees = InsideChartParser(self.grammar).parse(words)
            theirs = {text(tree): tree.prob() for tree in trees}
            if theirs.keys() != by_text.keys() or not all(
                is_close(theirs[tree], by_text[tree]) for tree in theirs
            ):
                yield "InsideChartParser has other trees or probabilities"
