"""Runs whole processes, checks what they print, and takes their time and peak memory."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean

ROOT = Path(__file__).resolve().parent.parent

# Runs that are compared take turns, so that the machine's changing load meets them all.
FEWEST_TURNS = 7
MOST_TURNS = 31
ENOUGH_SECONDS_EACH = 5.0

Command = Sequence[str | Path]


class WrongAnswer(Exception):
    """A parser failed, or printed something other than what was expected."""


class Missing(Exception):
    """A part cannot run without something that is not there."""


@dataclass(frozen=True)
class Cost:
    """Seconds of processor time and of the clock, and peak resident bytes if they are known."""

    cpu: float
    wall: float
    memory: int | None = None


@dataclass(frozen=True)
class Item:
    """A sentence and its optimal readings. `None` stands for at least one, unless it `may_fail`."""

    sentence: str
    readings: int | None = None
    may_fail: bool = False

    def allows(self, line: str) -> bool:
        printed = json.loads(line)["readings"] if line.startswith("{") else line.split("+")[0]
        if self.readings is None:
            return printed not in ("?", None) and (self.may_fail or printed != "0")
        return printed == str(self.readings)


@dataclass(frozen=True)
class Run:
    """One call of `zweig parse`, by the binary under test unless it names another."""

    grammar: str | Path
    items: Sequence[Item]
    options: Sequence[str] = ("--count",)
    jobs: int = 1
    binary: Path | None = None

    def command(self, zweig: Path) -> Command:
        binary = self.binary or zweig
        return [binary, "parse", "--jobs", str(self.jobs), *self.options, self.grammar]

    def check(self, lines: Sequence[str]) -> None:
        check(str(self.binary or "zweig"), self.items, lines)


@dataclass(frozen=True)
class LinkGrammarRun:
    """One call of Link Grammar's parser."""

    items: Sequence[Item]

    def command(self, zweig: Path) -> Command:
        program = shutil.which("link-parser")
        if program is None:
            raise Missing("link-parser is not installed; Debian's package is `link-grammar`")
        return [program, "en", "-batch", "-spell=0", "-panic=0"]

    def check(self, lines: Sequence[str]) -> None:
        if "Bye." not in lines:
            raise WrongAnswer("link-parser did not finish its batch")


def build() -> Path:
    """Builds the release binary."""
    command = [
        "cargo",
        "build",
        "--release",
        "--locked",
        "--message-format=json-render-diagnostics",
    ]
    built = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    paths = (json.loads(line).get("executable") for line in built.stdout.splitlines())
    return next(Path(path) for path in paths if path)


def check(who: str, items: Sequence[Item], lines: Sequence[str]) -> None:
    if len(lines) != len(items):
        raise WrongAnswer(f"{who} answered {len(lines)} of {len(items)} sentences")
    for item, line in zip(items, lines, strict=True):
        if not item.allows(line):
            expected = "a reading" if item.readings is None else item.readings
            raise WrongAnswer(f"{who} gave {line[:200]}, not {expected}, for: {item.sentence}")


@dataclass
class Bench:
    """The binary under test, the data, a folder for generated files, and another zweig if any."""

    binary: Path
    data: Path
    scratch: Path
    baseline: Path | None = None

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def compare(self, runs: Mapping[str, Run | LinkGrammarRun]) -> dict[str, Cost]:
        """The mean of several turns, after one that gives the memory and the output to check."""
        answers: dict[str, list[str]] = {}
        memory: dict[str, int | None] = {}
        for name, run in runs.items():
            first, answers[name] = self._run_with_memory(self._prepare(run))
            run.check(answers[name])
            memory[name] = first.memory
        costs: dict[str, list[Cost]] = {name: [] for name in runs}
        deadline = time.monotonic() + ENOUGH_SECONDS_EACH * len(runs)
        for turn in range(MOST_TURNS):
            if turn >= FEWEST_TURNS and time.monotonic() > deadline:
                break
            for name, run in runs.items():
                cost, again = self._run(self._prepare(run))
                if again != answers[name]:
                    raise WrongAnswer(f"two runs differ: {name}")
                costs[name].append(cost)
        return {
            name: Cost(fmean(c.cpu for c in own), fmean(c.wall for c in own), memory[name])
            for name, own in costs.items()
        }

    def nltk(self, grammar: Path, items: Sequence[Item]) -> tuple[Cost, float, float]:
        """The cost of one run, and the processor seconds in it for loading and for parsing."""
        self._feed(items)
        script = ROOT / "benchmarks" / "nltk_counts.py"
        cost, (*answers, times) = self._run_with_memory([self._python, script, grammar])
        check("NLTK", items, answers)
        loading, parsing = map(float, times.split())
        return cost, loading, parsing

    @cached_property
    def _python(self) -> Path:
        folder = ROOT / "target" / "benchmark-venv"
        python = folder / "bin" / "python"
        if not (folder / "bin" / "pip").exists():
            subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        install = ["install", "--quiet", "--disable-pip-version-check", "-r", "requirements.txt"]
        subprocess.run([python, "-m", "pip", *install], cwd=ROOT / "benchmarks", check=True)
        return python

    def _prepare(self, run: Run | LinkGrammarRun) -> Command:
        self._feed(run.items)
        return run.command(self.binary)

    def _feed(self, items: Sequence[Item]) -> None:
        self.write("input", "".join(f"{item.sentence}\n" for item in items))

    def _run(self, command: Command) -> tuple[Cost, list[str]]:
        source, output, errors = (self.scratch / name for name in ("input", "output", "errors"))
        with source.open() as stdin, output.open("w") as stdout, errors.open("w") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        lines = output.read_text(encoding="utf-8").splitlines()
        # Status 1 with an answer means that some sentence has no reading.
        if process.returncode not in ((0, 1) if lines else (0,)):
            words = " ".join(map(str, command))
            raise WrongAnswer(f"{words} ended with {process.returncode}:\n{errors.read_text()}")
        return Cost(usage.ru_utime + usage.ru_stime, wall), lines

    def _run_with_memory(self, command: Command) -> tuple[Cost, list[str]]:
        # A child's peak starts at its parent's size, so the parent must be small: GNU time.
        timer = shutil.which("time" if sys.platform == "linux" else "gtime")
        if timer is None:
            raise OSError("GNU time is needed to measure memory; Debian's package is `time`")
        peak = self.scratch / "peak"
        cost, lines = self._run([timer, "--quiet", "-f", "%M", "-o", peak, *command])
        return Cost(cost.cpu, cost.wall, int(peak.read_text()) * 1024), lines
