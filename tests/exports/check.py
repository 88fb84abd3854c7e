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
from xml.etree import ElementTree

import nltk

HERE = Path(__file__).resolve().parent
PP = HERE.parent / "cases" / "pp.lfg"
TWO_PPS = "the girl sees the dog with the dog with the dog"
SHARED_SUBJECT = "Das Kind versucht, die Tür zu öffnen."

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

    def unpack(self, export: Path) -> list[list[str]]:
        lines = run("swipl", HERE / "unpack.pl", "--", export).splitlines()
        return [json.loads(line) for line in lines]

    def test_prolog_unpacks_the_same_trees(self) -> None:
        lines = self.export("brackets", PP, TWO_PPS, "--show", "all").read_text().splitlines()
        readings = self.unpack(self.export("prolog", PP, TWO_PPS))
        self.assertEqual([tree for tree, _ in readings], lines)
        self.assertEqual(len({heads for _, heads in readings}), 5)
        self.assertIn("see(girl dog)[with(dog) with(dog)]", [heads for _, heads in readings])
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
