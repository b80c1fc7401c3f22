"""What ``verify`` has to say of an exercise."""

import shlex
import textwrap
from dataclasses import asdict, dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Finding:
    """A fault makes an exercise unfit to set. A warning may be just what its author meant."""

    severity: Literal["fault", "warning"]
    #: A short id, such as "balance". docs/exercises.md lists them.
    kind: str
    place: str
    cause: str
    remedy: str
    #: Data that show it, as ``solve`` takes them. Empty if any would.
    given: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.severity}: {self.place}: {self.cause}. {self.remedy}"


@dataclass(frozen=True)
class Report:
    """One exercise, stress-tested."""

    id: str
    file: str
    #: How many had their dimensions checked.
    equations: int
    #: How many corners of the ranges were tried, and how many there are.
    corners: int
    all_corners: int
    #: How many were tried: fewer than were asked for, if they are slow.
    draws: int
    #: The different variants among the usable draws, and the sets of data that the ranges hold.
    distinct: int
    combinations: int
    #: How many draws were thrown away, by cause.
    rejected: dict[str, int]
    #: How many variants were checked by the separate numerical solve, and set as pages.
    balanced: int
    pages: int
    #: The least and the greatest value seen of each answer, and its unit.
    ranges: dict[str, tuple[float, float, str]]
    findings: tuple[Finding, ...]

    @property
    def ok(self) -> bool:
        """True if no finding is a fault."""
        return all(finding.severity != "fault" for finding in self.findings)

    @property
    def rejected_share(self) -> float:
        return sum(self.rejected.values()) / self.draws if self.draws else 0.0

    def to_dict(self) -> dict[str, Any]:
        """What ``symheat verify --json`` prints for it."""
        return asdict(self) | {
            "ok": self.ok,
            "rejected_share": self.rejected_share,
            "ranges": {
                name: {"min": low, "max": high, "unit": unit}
                for name, (low, high, unit) in self.ranges.items()
            },
            "findings": [asdict(finding) for finding in self.findings],
        }

    def text(self, *, width: int = 100) -> str:
        """What ``symheat verify`` prints for it."""
        lines = [f"{self.id}: {'passed' if self.ok else 'FAILED'}"]
        for heading, rows in self._rows().items():
            lines += (f"  {'' if n else heading:<12}{row}" for n, row in enumerate(rows))
        for finding in self.findings:
            lines += textwrap.wrap(
                str(finding), max(width, 40), initial_indent="  ", subsequent_indent="    "
            )
            if settings := [f"--set {_quoted(f'{k}={v}')}" for k, v in finding.given.items()]:
                lines.append(f"    See it with: symheat solve {_quoted(self.file)} ")
                lines[-1] += " ".join(settings)
        return "\n".join(lines)

    def _rows(self) -> dict[str, list[str]]:
        unbalanced = any(finding.kind == "balance" for finding in self.findings)
        return {
            "dimensions": [f"agree in all {self.equations} equations"],
            "tried": [f"{self.corners} of {_count(self.all_corners)} corners, {self.draws} draws"],
            "variants": [f"{self.distinct} distinct, of {_count(self.combinations)} combinations"],
            "rejected": [
                f"{100 * self.rejected_share:.3g} % of the draws",
                *(f"{count} × {cause}" for cause, count in self.rejected.items()),
            ],
            "balances": [f"{'fail' if unbalanced else 'hold'}, in {self.balanced} variants tried"],
            "pages": [f"set for {self.pages} variants"],
            "answers": [
                f"{name} from {_figure(low)} to {_figure(high)} {unit}".rstrip()
                for name, (low, high, unit) in self.ranges.items()
            ],
        }


def _count(number: int) -> str:
    return str(number) if number < 10**7 else f"over 1e{len(str(number)) - 1}"


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e7 else f"{value:.4g}"


def _quoted(word: str) -> str:
    """In double quotes, which every shell reads."""
    return word if shlex.quote(word) == word else f'"{word}"'
