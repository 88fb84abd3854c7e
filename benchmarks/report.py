"""The two Markdown tables of a part: what was run, and how that compares with the targets."""

from dataclasses import dataclass, field

from measuring import Cost


def number(value: float) -> str:
    """Three significant digits, or all those before the point."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1000)} ms"


@dataclass
class Report:
    runs: list[str] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)

    def run(self, name: str, cost: Cost, by_clock: bool = False) -> Cost:
        time = f"{duration(cost.wall)} by the clock" if by_clock else duration(cost.cpu)
        memory = f"{number(cost.memory / 1e6)} MB" if cost.memory else ""
        self.runs.append(f"| {name} | {time} | {memory} |")
        return cost

    def at_least(self, name: str, value: float, target: float) -> None:
        self._figure(name, value, f"at least {number(target)}", value >= target)

    def at_most(self, name: str, value: float, target: float) -> None:
        self._figure(name, value, f"at most {number(target)}", value <= target)

    def _figure(self, name: str, value: float, target: str, is_met: bool) -> None:
        verdict = "met" if is_met else "**missed**"
        self.figures.append(f"| {name} | {number(value)} | {target} | {verdict} |")

    def __str__(self) -> str:
        runs = ["| run | time | peak memory |", "| --- | ---: | ---: |", *self.runs]
        figures = ["| figure | value | target | |", "| --- | ---: | --- | --- |", *self.figures]
        return "\n".join([*runs, "", *figures] if self.figures else runs)
