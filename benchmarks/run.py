#!/usr/bin/env python3
"""Runs zweig and other parsers side by side, checks the answers, and prints Markdown tables.

The exit status is 1 if an answer is wrong or a part cannot run. A missed target is only marked.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

import parts
from measuring import ROOT, Bench, Missing, WrongAnswer, build
from report import Report
from transducers import transducers

PARTS = {**parts.PARTS, "transducers": transducers}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds nltk/ and suites/")
    parser.add_argument(
        "parts", nargs="*", metavar="part", help=f"any of {', '.join(PARTS)} (default: all)"
    )
    parser.add_argument("--zweig", type=Path, help="a binary to use in place of a release build")
    parser.add_argument(
        "--baseline", type=Path, metavar="PATH", help="another zweig binary, for the part baseline"
    )
    given = parser.parse_intermixed_args()
    for name in given.parts:
        if name not in PARTS:
            parser.error(f"there is no part {name}; choose from {', '.join(PARTS)}")
    if not (given.data / "nltk" / "alvey.fcfg").is_file():
        parser.error(f"{given.data} holds no nltk/alvey.fcfg")
    given.parts = given.parts or [name for name in PARTS if given.baseline or name != "baseline"]
    if given.baseline:
        if not given.baseline.is_file():
            parser.error(f"there is no file {given.baseline}")
        given.baseline = given.baseline.resolve()
        if "baseline" not in given.parts:
            given.parts.append("baseline")
    return given


def machine() -> str:
    processors = Path("/proc/cpuinfo")
    lines = processors.read_text().splitlines() if processors.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    nltk = (ROOT / "benchmarks" / "requirements.txt").read_text().split("==")[1].strip()
    return (
        f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"{platform.system()}; NLTK {nltk} on Python {platform.python_version()}."
    )


def main() -> int:
    given = arguments()
    binary = given.zweig or build()
    print(machine(), flush=True)
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(binary.resolve(), given.data, Path(scratch), given.baseline)
        for name in given.parts:
            report = Report()
            try:
                PARTS[name](bench, report)
            except (WrongAnswer, Missing) as fault:
                print(f"error: {name}: {fault}", file=sys.stderr)
                status = 1
            else:
                print(f"\n### {PARTS[name].__doc__}\n\n{report}", flush=True)
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
