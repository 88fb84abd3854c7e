"""NLTK's side of the benchmark: counts the trees of each line of standard input.

The last line of the output has the processor seconds for loading and for parsing.
Trees are counted on the chart, which spares NLTK the time to build them.
"""

import sys
import time
from functools import cache
from math import prod
from pathlib import Path

from nltk.featstruct import TYPE, unify
from nltk.grammar import CFG, FeatureGrammar
from nltk.parse.chart import Chart, EdgeI, LeafEdge, LeftCornerChartParser
from nltk.parse.featurechart import FeatureChartParser


def count(chart: Chart, grammar: CFG) -> int:
    @cache
    def trees(edge: EdgeI) -> int:
        if isinstance(edge, LeafEdge):
            return 1
        return sum(prod(map(trees, parts)) for parts in chart.child_pointer_lists(edge))

    def is_root(edge: EdgeI) -> bool:
        found, start = edge.lhs(), grammar.start()
        if isinstance(grammar, FeatureGrammar) and not isinstance(edge, LeafEdge):
            return found[TYPE] == start[TYPE] and unify(found, start) is not None
        return bool(found == start)

    spanning = chart.select(start=0, end=chart.num_leaves(), is_complete=True)
    return sum(trees(edge) for edge in spanning if is_root(edge))


def main(path: Path) -> None:
    start = time.process_time()
    text = path.read_text(encoding="latin-1")
    if path.suffix == ".fcfg":
        parser = FeatureChartParser(FeatureGrammar.fromstring(text), max_time=None)
    else:
        parser = LeftCornerChartParser(CFG.fromstring(text), max_time=None)
    loaded = time.process_time()
    for words in map(str.split, sys.stdin):
        try:
            parser.grammar().check_coverage(words)
        except ValueError:
            print(0)
        else:
            print(count(parser.chart_parse(words), parser.grammar()))
    print(loaded - start, time.process_time() - loaded)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
