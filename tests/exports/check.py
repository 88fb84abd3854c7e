"""Opens each export of `zweig parse` with the program that it is meant for.

Usage: check.py ZWEIG. Needs NLTK, Graphviz, SWI-Prolog, pdflatex, pdftotext and ZWEIG_DATA.
"""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import nltk

HERE = Path(__file__).resolve().parent
PP = HERE.parent / "cases" / "pp.lfg"
TWO_PPS = "the girl sees the dog with the dog with the dog"
SHARED_SUBJECT = "Das Kind versucht, die Tür zu öffnen."
# A debug build on a busy machine must not turn a result into a timeout.
PATIENCE = ("--timeout", "3600")

# Each means something to at least one of the consumers.
MARKUP = ["<b>&amp;", "a_b^c%d#e$", "\\end{x}\\", "it's--`", 'a"b', "(x)", "[y,z=1]", "~é"]


def run(*command: str | Path, folder: Path | None = None) -> str:
    """The output of a command that must succeed without a complaint."""
    ended = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    if ended.returncode != 0 or ended.stderr:
        raise AssertionError(f"{command}:\n{ended.stdout[-2000:]}{ended.stderr}")
    return ended.stdout


def svg_texts(svg: str) -> list[str]:
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return [text.text or "" for text in texts]


def attachments(n: int) -> str:
    return "the girl sees the dog" + " with the dog" * n


def predicates(values: list[dict[str, Any]], index: int) -> str:
    """What unpack.pl prints of an f-structure, from the JSON of one reading."""
    features = values[index]["features"]
    form = values[features["PRED"]]["form"]
    adjuncts = values[features["ADJUNCT"]]["members"] if "ADJUNCT" in features else []
    text: str = form["function"]
    for brackets, parts in (("({})", form["thematic"]), ("[{}]", adjuncts)):
        if parts:
            text += brackets.format(" ".join(predicates(values, part) for part in parts))
    return text


class Exports(unittest.TestCase):
    zweig: Path

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        quoted = [f'"{word}"' if "'" in word else f"'{word}'" for word in MARKUP]
        self.markup = self.folder / "markup.cfg"
        self.markup.write_text(f"S -> W S | W\nW -> {' | '.join(quoted)}\n", encoding="utf-8")

    def export(self, name: str, grammar: str | Path, *arguments: str) -> Path:
        path = self.folder / f"export.{name}"
        path.write_text(run(self.zweig, "parse", "-f", name, grammar, *arguments), encoding="utf-8")
        return path

    def export_markup(self, name: str) -> Path:
        return self.export(name, self.markup, " ".join(MARKUP))

    def test_nltk_reads_the_brackets(self) -> None:
        lines = self.export("brackets", PP, TWO_PPS, "--show", "all").read_text().splitlines()
        trees = [nltk.Tree.fromstring(line) for line in lines]
        self.assertEqual([tree.leaves() for tree in trees], [TWO_PPS.split()] * 5)
        self.assertEqual(len({str(tree) for tree in trees}), 5)
        tree = nltk.Tree.fromstring(self.export_markup("brackets").read_text(encoding="utf-8"))
        words = [word.replace("(", "-LRB-").replace(")", "-RRB-") for word in MARKUP]
        self.assertEqual(tree.leaves(), words)

    def test_an_xml_parser_reads_the_svg(self) -> None:
        self.assertLessEqual(set(MARKUP), set(svg_texts(self.export_markup("svg").read_text())))

    def test_the_page_holds_the_words_as_text(self) -> None:
        page = self.export_markup("html").read_text(encoding="utf-8")
        body = ElementTree.fromstring(page[page.index("<body>") : page.index("</html>")])
        self.assertEqual(body.findtext("section/h2"), " ".join(MARKUP))

    def test_graphviz_draws_the_graphs(self) -> None:
        drawn = svg_texts(run("dot", "-Tsvg", self.export_markup("dot")))
        self.assertLessEqual(set(MARKUP), set(drawn))
        drawn = svg_texts(run("dot", "-Tsvg", self.export("dot", "german", SHARED_SUBJECT, "-n1")))
        self.assertLessEqual({"Tür", "XCOMP", "SUBJ"}, set(drawn))

    def typeset(self, source: Path) -> str:
        run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", source, folder=self.folder)
        return run("pdftotext", source.with_suffix(".pdf"), "-")

    def test_latex_typesets_the_trees_and_matrices(self) -> None:
        text = self.typeset(self.export("latex", "german", SHARED_SUBJECT))
        self.assertIn("versuchen<", text)
        self.assertIn("ADJUNCT", self.typeset(self.export("latex", PP, TWO_PPS)))
        text = self.typeset(self.export_markup("latex"))
        for word in MARKUP:
            self.assertEqual(text.count(word), 2, f"{word} in the heading and the tree:\n{text}")

    def unpack(self, export: Path, *most: str) -> list[list[str]]:
        lines = run("swipl", HERE / "unpack.pl", "--", export, *most).splitlines()
        return [json.loads(line) for line in lines]

    def listed(self, sentence: str) -> list[list[str]]:
        options = (sentence, "--show", "all", *PATIENCE)
        trees = self.export("brackets", PP, *options).read_text().splitlines()
        analyses = json.loads(self.export("json", PP, *options).read_text())["analyses"]
        heads = (predicates(each["values"], each["tree"][0]["value"]) for each in analyses)
        return [list(pair) for pair in zip(trees, heads, strict=True)]

    def test_prolog_unpacks_exactly_the_readings(self) -> None:
        readings = self.unpack(self.export("prolog", PP, attachments(7), *PATIENCE))
        self.assertEqual(len(readings), 1430)
        self.assertEqual(sorted(readings), sorted(self.listed(attachments(7))))

    def test_prolog_unpacks_picked_readings_in_their_order(self) -> None:
        readings = self.unpack(self.export("prolog", PP, TWO_PPS, "--show", "all"))
        self.assertEqual(readings, self.listed(TWO_PPS))
        self.assertIn("see(girl dog)[with(dog) with(dog)]", [heads for _, heads in readings])

    def test_prolog_holds_billions_of_readings(self) -> None:
        export = self.export("prolog", PP, attachments(20), *PATIENCE)
        self.assertIn("'exported_solutions'('24466267020')", export.read_text()[:2000])
        readings = self.unpack(export, "20")
        self.assertEqual(len({tree for tree, _ in readings}), 20)
        for tree, heads in readings:
            self.assertEqual(nltk.Tree.fromstring(tree).leaves(), attachments(20).split())
            self.assertEqual(heads.count("with(dog"), 20)

    def test_prolog_unpacks_nested_choices_and_definitions(self) -> None:
        self.assertEqual(
            [heads for _, heads in self.unpack(HERE / "nested.pl")],
            ["one", "two", "three", "two", "four"],
        )

    def test_prolog_reads_the_markup(self) -> None:
        [[tree, _]] = self.unpack(self.export_markup("prolog"))
        for word in MARKUP:
            self.assertIn(f"(W {word})", tree)

    def test_the_same_program_unpacks_what_xle_wrote(self) -> None:
        sample = Path(os.environ["ZWEIG_DATA"], "xle", "prolog-output", "telescope.pl")
        self.assertEqual(
            [heads for _, heads in self.unpack(sample)],
            ["see(Jamie monkey[with(telescope)])", "see(Jamie monkey)[with(telescope)]"],
        )


if __name__ == "__main__":
    Exports.zweig = Path(sys.argv.pop(1)).resolve()
    unittest.main()
