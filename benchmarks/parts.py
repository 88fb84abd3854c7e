"""The measurements. Each function's docstring is the heading of its tables."""

from collections.abc import Callable
from itertools import cycle, islice, pairwise
from math import comb

import generated
from measuring import ROOT, Bench, Cost, Item
from report import Report

BATCH_TURNS = 5
CASES = ROOT / "tests" / "cases"


def published(bench: Bench, name: str) -> list[Item]:
    lines = (bench.data / f"{name}_sentences.txt").read_text(encoding="latin-1").splitlines()
    pairs = (line.split(":", 1) for line in lines if line.strip() and not line.startswith("#"))
    return [Item(sentence.strip(), int(count)) for count, sentence in pairs]


def alvey_run(bench: Bench, report: Report) -> Cost:
    items = published(bench, "alvey")
    cost = bench.zweig(bench.data / "alvey.fcfg", items)
    return report.run(f"zweig, {len(items)} Alvey sentences", cost)


def alvey(bench: Bench, report: Report) -> None:
    """Alvey, against NLTK's FeatureChartParser"""
    ours, items = alvey_run(bench, report), published(bench, "alvey")
    sample = items[::10]
    theirs, _, parsing = bench.nltk(bench.data / "alvey.fcfg", sample)
    report.run(f"NLTK, every tenth sentence ({len(sample)})", theirs)
    scaled = theirs.cpu + parsing * (len(items) / len(sample) - 1)
    report.run(f"NLTK, its parsing time scaled to {len(items)}", Cost(scaled, scaled))
    report.at_least("NLTK's time over zweig's", scaled / ours.cpu, 3000)
    report.at_most("zweig's memory, in MB", (ours.memory or 0) / 1e6, 200)


def atis(bench: Bench, report: Report) -> None:
    """ATIS, against NLTK's LeftCornerChartParser"""
    grammar, items = bench.data / "atis.cfg", published(bench, "atis")
    ours = report.run(f"zweig, {len(items)} sentences", bench.zweig(grammar, items))
    theirs = report.run(f"NLTK, {len(items)} sentences", bench.nltk(grammar, items)[0])
    report.at_least("NLTK's time over zweig's", theirs.cpu / ours.cpu, 100)


def loading(bench: Bench, report: Report) -> None:
    """Loading 30,000 context-free rules"""
    text, item = generated.context_free(30_000)
    grammar = bench.write("rules.cfg", text)
    ours = report.run("zweig, with one sentence", bench.zweig(grammar, [item]))
    whole, theirs, _ = bench.nltk(grammar, [item])
    report.run("NLTK, loading alone", Cost(theirs, theirs, whole.memory))
    report.at_least("NLTK's time over zweig's", theirs / ours.cpu, 10)


def catalan(n: int) -> int:
    return comb(2 * n, n) // (n + 1)


def attachments(n: int) -> Item:
    return Item("the girl sees the dog" + " with the dog" * n, catalan(n + 1))


def obliques(n: int) -> Item:
    # Each tree has a reading with no oblique, and one for each PP of its verb. Each dog has two.
    verbal_pps = catalan(n + 2) - 2 * catalan(n + 1)
    return Item(attachments(n).sentence, 2 ** (n + 1) * (catalan(n + 1) + verbal_pps))


def attachment(bench: Bench, report: Report) -> None:
    """PP attachment with f-structures"""
    grammar, backbone = CASES / "pp.lfg", ROOT / "benchmarks" / "pp-backbone.lfg"
    times = {}
    for n in (20, 40, 80, 160):
        item = attachments(n)
        times[n] = report.run(f"pp.lfg, {n} PPs", bench.zweig(grammar, [item])).cpu
        bare = report.run(f"its backbone, {n} PPs", bench.zweig(backbone, [item]))
        report.at_most(f"pp.lfg over its backbone, {n} PPs", times[n] / bare.cpu, 10)
    for short, long in pairwise(times):
        report.at_most(f"pp.lfg, {long} PPs over {short}", times[long] / times[short], 8)
    item = attachments(40)
    first, last = (
        report.run(
            f"pp.lfg, 40 PPs, the {name} reading printed",
            bench.zweig(grammar, [item], ["--format", "json", "--reading", str(number)]),
        )
        for name, number in (("first", 1), ("last", item.readings))
    )
    report.at_most("the last reading over the first", last.cpu / first.cpu, 1.5)


def oblique(bench: Bench, report: Report) -> None:
    """PP attachment with governed obliques and ambiguous nouns"""
    grammar = CASES / "pp-oblique.lfg"
    times = {
        n: report.run(f"{n} PPs", bench.zweig(grammar, [obliques(n)])).cpu for n in (20, 40, 80)
    }
    for short, long in pairwise(times):
        report.at_most(f"{long} PPs over {short}", times[long] / times[short], 12)


def extraction(bench: Bench, report: Report) -> None:
    """A topic extracted across 12 clauses, with 25 PPs"""
    clauses, pps = 13, 25
    sentence = "the girl thinks " * (clauses - 1) + "the girl sees" + " with the dog" * pps
    # The PPs form an ordered forest, whose trees are dealt out to the clauses.
    readings = comb(2 * pps + clauses, pps) * clauses // (2 * pps + clauses)
    plain, topicalised = (
        report.run(name, bench.zweig(CASES / "extraction.lfg", [Item(topic + sentence, readings)]))
        for name, topic in (("without the topic", ""), ("with the topic", "the dog "))
    )
    report.at_most("with the topic over without", topicalised.cpu / plain.cpu, 2)


def bundled(bench: Bench, report: Report) -> None:
    """The bundled grammars"""
    yardstick = alvey_run(bench, report).cpu
    for grammar, sentence in (("german", "Kinder spielen."), ("english", "Dogs bark.")):
        cost = report.run(f"{grammar}: {sentence}", bench.zweig(grammar, [Item(sentence)]))
        report.at_most(f"start-up of {grammar} over Alvey", cost.cpu / yardstick, 0.1)
    lines = (ROOT / "corpora" / "german" / "long.txt").read_text(encoding="utf-8").splitlines()
    slowest = 0.0
    for line in lines:
        if line.strip() and not line.startswith("#"):
            words = line.lstrip("0123456789: ").split()
            cost = bench.zweig("german", [Item(" ".join(words))])
            report.run(f"german: {' '.join(words[:3])} … ({len(words)} words)", cost)
            slowest = max(slowest, cost.cpu)
    report.at_most("the slowest German sentence over Alvey", slowest / yardstick, 1)


def lexicon(bench: Bench, report: Report) -> None:
    """Large lexicons"""
    for kind, generate in ((".lfg", generated.lfg_lexicon), (".fcfg", generated.feature_lexicon)):
        costs = []
        for entries in (50_000, 500_000):
            text, item = generate(entries)
            cost = bench.zweig(bench.write(f"lexicon{kind}", text), [item])
            costs.append(report.run(f"{kind}, {entries:,} entries", cost))
        small, large = costs
        report.at_most(f"{kind}, time of large over small", large.cpu / small.cpu, 12)
        report.at_most(f"{kind}, memory of large over small", memory_ratio(large, small), 12)


def memory_ratio(one: Cost, other: Cost) -> float:
    return (one.memory or 0) / (other.memory or 1)


def batch(bench: Bench, report: Report) -> None:
    """Batches on two cores"""
    for grammar, items in (
        (bench.data / "alvey.fcfg", published(bench, "alvey")),
        (CASES / "pp-oblique.lfg", [obliques(n) for n in range(5)]),
    ):
        shapes = ((50_000, 1), (50_000, 2), (5_000, 2))
        # They take turns, so that a change in the machine's load meets them all.
        turns = [
            [
                bench.zweig(grammar, list(islice(cycle(items), size)), jobs=jobs)
                for size, jobs in shapes
            ]
            for _ in range(BATCH_TURNS)
        ]
        one, two, small = (
            report.run(
                f"{grammar.name}, {size:,} sentences, `--jobs {jobs}`",
                sorted(costs, key=lambda cost: cost.wall)[BATCH_TURNS // 2],
                by_clock=True,
            )
            for (size, jobs), costs in zip(shapes, zip(*turns, strict=True), strict=True)
        )
        report.at_least(f"{grammar.name}, one thread over two", one.wall / two.wall, 1.8)
        growth = memory_ratio(two, small)
        report.at_most(f"{grammar.name}, memory of 50,000 over 5,000", growth, 1.2)


PARTS: dict[str, Callable[[Bench, Report], None]] = {
    part.__name__: part
    for part in (alvey, atis, loading, attachment, oblique, extraction, bundled, lexicon, batch)
}
