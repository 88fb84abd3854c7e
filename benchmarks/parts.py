"""The measurements. Each function's docstring is the heading of its tables."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import cycle, islice, pairwise
from math import comb
from pathlib import Path

import generated
from families import FAMILIES, catalan
from measuring import ROOT, Bench, Cost, Item, LinkGrammarRun, Missing, Run
from report import Report

CASES = ROOT / "tests" / "cases"


def suite_lines(path: Path, encoding: str = "utf-8") -> list[str]:
    if not path.is_file():
        raise Missing(f"there is no file {path}")
    lines = path.read_text(encoding=encoding).splitlines()
    return [line for line in lines if line.strip() and not line.startswith("#")]


def published(bench: Bench, name: str) -> list[Item]:
    lines = suite_lines(bench.data / "nltk" / f"{name}_sentences.txt", "latin-1")
    pairs = (line.split(":", 1) for line in lines)
    return [Item(sentence.strip(), int(count)) for count, sentence in pairs]


def measure(
    bench: Bench, report: Report, runs: Mapping[str, Run | LinkGrammarRun], by_clock: bool = False
) -> list[Cost]:
    return [report.run(name, cost, by_clock) for name, cost in bench.compare(runs).items()]


def alvey(bench: Bench, report: Report) -> None:
    """Alvey, against NLTK's FeatureChartParser"""
    grammar, items = bench.data / "nltk" / "alvey.fcfg", published(bench, "alvey")
    [ours] = measure(bench, report, {f"zweig, {len(items)} Alvey sentences": Run(grammar, items)})
    sample = items[::10]
    theirs, _, parsing = bench.nltk(grammar, sample)
    report.run(f"NLTK, every tenth sentence ({len(sample)})", theirs)
    scaled = theirs.cpu + parsing * (len(items) / len(sample) - 1)
    report.run(f"NLTK, its parsing time scaled to {len(items)}", Cost(scaled, scaled))
    report.at_least("NLTK's time over zweig's", scaled / ours.cpu, 3000)
    report.at_most("zweig's memory, in MB", (ours.memory or 0) / 1e6, 200)


def atis(bench: Bench, report: Report) -> None:
    """ATIS, against NLTK's LeftCornerChartParser"""
    grammar, items = bench.data / "nltk" / "atis.cfg", published(bench, "atis")
    [ours] = measure(bench, report, {f"zweig, {len(items)} sentences": Run(grammar, items)})
    theirs = report.run(f"NLTK, {len(items)} sentences", bench.nltk(grammar, items)[0])
    report.at_least("NLTK's time over zweig's", theirs.cpu / ours.cpu, 100)


def baseline(bench: Bench, report: Report) -> None:
    """Alvey and ATIS, against another zweig"""
    if bench.baseline is None:
        raise Missing("name the other binary with --baseline PATH")
    for name, file in (("Alvey", "alvey.fcfg"), ("ATIS", "atis.cfg")):
        run = Run(bench.data / "nltk" / file, published(bench, name.lower()))
        runs = {f"zweig, {name}": run, f"the baseline, {name}": replace(run, binary=bench.baseline)}
        ours, theirs = measure(bench, report, runs)
        report.at_most(f"zweig's time over the baseline's, {name}", ours.cpu / theirs.cpu, 1)


def csli(bench: Bench, report: Report) -> None:
    """The CSLI suite, against Link Grammar"""
    lines = suite_lines(bench.data / "suites" / "english-csli.txt")
    items = [Item(line.removeprefix("*"), may_fail=True) for line in lines]
    runs: dict[str, Run | LinkGrammarRun] = {
        f"zweig, {len(items):,} sentences": Run("english", items),
        f"Link Grammar, {len(items):,} sentences": LinkGrammarRun(items),
    }
    ours, theirs = measure(bench, report, runs)
    report.at_most("zweig's time over Link Grammar's", ours.cpu / theirs.cpu, 1.5)


def loading(bench: Bench, report: Report) -> None:
    """Loading 30,000 context-free rules"""
    text, item = generated.context_free(30_000)
    grammar = bench.write("rules.cfg", text)
    [ours] = measure(bench, report, {"zweig, with one sentence": Run(grammar, [item])})
    whole, theirs, _ = bench.nltk(grammar, [item])
    report.run("NLTK, loading alone", Cost(theirs, theirs, whole.memory))
    report.at_least("NLTK's time over zweig's", theirs / ours.cpu, 10)


def attachments(n: int) -> Item:
    return Item("the girl sees the dog" + " with the dog" * n, catalan(n + 1))


def obliques(n: int) -> Item:
    # Each tree has a reading with no oblique, and one for each PP of its verb. Each dog has two.
    verbal_pps = catalan(n + 2) - 2 * catalan(n + 1)
    return Item(attachments(n).sentence, 2 ** (n + 1) * (catalan(n + 1) + verbal_pps))


def attachment(bench: Bench, report: Report) -> None:
    """PP attachment with f-structures"""
    grammar, backbone = CASES / "pp.lfg", ROOT / "benchmarks" / "pp-backbone.lfg"
    sizes = (20, 40, 80, 160)
    runs = {
        f"{name}, {n} PPs": Run(path, [attachments(n)])
        for n in sizes
        for name, path in (("pp.lfg", grammar), ("its backbone", backbone))
    }
    costs, times = measure(bench, report, runs), {}
    for n, full, bare in zip(sizes, costs[::2], costs[1::2], strict=True):
        times[n] = full.cpu
        report.at_most(f"pp.lfg over its backbone, {n} PPs", full.cpu / bare.cpu, 3)
    for short, long in pairwise(times):
        report.at_most(f"pp.lfg, {long} PPs over {short}", times[long] / times[short], 8)
    item = attachments(40)
    runs = {
        f"pp.lfg, 40 PPs, the {name} reading printed": Run(
            grammar, [item], ["--format", "json", "--reading", str(number)]
        )
        for name, number in (("first", 1), ("last", item.readings))
    }
    first, last = measure(bench, report, runs)
    report.at_most("the last reading over the first", last.cpu / first.cpu, 1.5)


def oblique(bench: Bench, report: Report) -> None:
    """PP attachment with governed obliques and ambiguous nouns"""
    sizes = (20, 40, 80)
    runs = {f"{n} PPs": Run(CASES / "pp-oblique.lfg", [obliques(n)]) for n in sizes}
    times = {n: cost.cpu for n, cost in zip(sizes, measure(bench, report, runs), strict=True)}
    for short, long in pairwise(times):
        report.at_most(f"{long} PPs over {short}", times[long] / times[short], 12)


def extraction(bench: Bench, report: Report) -> None:
    """A topic extracted across 12 clauses, with 25 PPs"""
    clauses, pps = 13, 25
    sentence = "the girl thinks " * (clauses - 1) + "the girl sees" + " with the dog" * pps
    # The PPs form an ordered forest, whose trees are dealt out to the clauses.
    readings = comb(2 * pps + clauses, pps) * clauses // (2 * pps + clauses)
    runs = {
        name: Run(CASES / "extraction.lfg", [Item(topic + sentence, readings)])
        for name, topic in (("without the topic", ""), ("with the topic", "the dog "))
    }
    plain, topicalised = measure(bench, report, runs)
    report.at_most("with the topic over without", topicalised.cpu / plain.cpu, 2)


def growth(bench: Bench, report: Report) -> None:
    """Constructions that grow"""
    peak = 0
    for name, family in FAMILIES.items():
        half = family.size // 2
        runs = {f"{name}, n = {n}": family.run(n) for n in (half, family.size)}
        small, large = measure(bench, report, runs)
        report.at_most(f"{name}, n = {family.size} over {half}", large.cpu / small.cpu, 16)
        peak = max(peak, small.memory or 0, large.memory or 0)
    report.at_most("the most memory, in MiB", peak / 2**20, 1024)


def bundled(bench: Bench, report: Report) -> None:
    """The bundled grammars"""
    for grammar, shortest in (("german", "Kinder spielen."), ("english", "Dogs bark.")):
        runs = {f"{grammar}: {shortest}": Run(grammar, [Item(shortest)])}
        for number, sentence in enumerate(suite_lines(ROOT / "corpora" / grammar / "long.txt"), 1):
            words = sentence.split()
            name = f"{grammar} {number}: {' '.join(words[:3])} … ({len(words)} words)"
            runs[name] = Run(grammar, [Item(sentence)])
        measure(bench, report, runs)


def lexicon(bench: Bench, report: Report) -> None:
    """Large lexicons"""
    for kind, generate in ((".lfg", generated.lfg_lexicon), (".fcfg", generated.feature_lexicon)):
        runs = {}
        for entries in (50_000, 500_000):
            text, item = generate(entries)
            grammar = bench.write(f"lexicon-{entries}{kind}", text)
            runs[f"{kind}, {entries:,} entries"] = Run(grammar, [item])
        small, large = measure(bench, report, runs)
        report.at_most(f"{kind}, time of large over small", large.cpu / small.cpu, 12)
        report.at_most(f"{kind}, memory of large over small", memory_ratio(large, small), 12)


def memory_ratio(one: Cost, other: Cost) -> float:
    return (one.memory or 0) / (other.memory or 1)


def batch(bench: Bench, report: Report) -> None:
    """Batches on two cores"""
    for grammar, items in (
        (bench.data / "nltk" / "alvey.fcfg", published(bench, "alvey")),
        (CASES / "pp-oblique.lfg", [obliques(n) for n in range(5)]),
    ):
        runs = {
            f"{grammar.name}, {size:,} sentences, `--jobs {jobs}`": Run(
                grammar, list(islice(cycle(items), size)), jobs=jobs
            )
            for size, jobs in ((50_000, 1), (50_000, 2), (5_000, 2))
        }
        one, two, small = measure(bench, report, runs, by_clock=True)
        report.at_least(f"{grammar.name}, one thread over two", one.wall / two.wall, 1.8)
        ratio = memory_ratio(two, small)
        report.at_most(f"{grammar.name}, memory of 50,000 over 5,000", ratio, 1.2)


PARTS: dict[str, Callable[[Bench, Report], None]] = {
    part.__name__: part
    for part in (
        alvey,
        atis,
        baseline,
        csli,
        loading,
        attachment,
        oblique,
        extraction,
        growth,
        bundled,
        lexicon,
        batch,
    )
}
