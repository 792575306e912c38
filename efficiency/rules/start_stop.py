"""The fuel, auxiliary energy and duration of each kind of start and stop, from their tests (MCV.5.6 and MCV.6.3)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of, requires_test, steam_start_after
from efficiency.rules.wording import shown
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure


@dataclass(frozen=True)
class Trial:
    """One measured start, stop or spell of banking."""

    kind: Manoeuvre
    minutes: Decimal
    fuel: Decimal
    auxiliary_mwh: Decimal
    net_generation_mwh: Decimal | None = None
    """A combined cycle's output before its steam unit synchronises."""
    hours_off: Decimal | None = None


@dataclass(frozen=True)
class Outcome:
    """The mean of the trials of one kind."""

    kind: Manoeuvre
    fuel: Figure
    auxiliary_mwh: Figure
    net_generation_mwh: Figure
    minutes: Figure


def article_of(kind: Manoeuvre, edition: Edition) -> str:
    return edition.rules.stop_test_article if kind is Manoeuvre.STOP else edition.rules.start_test_article


def objection_to(trial: Trial, technology: Technology, edition: Edition = DEFAULT_EDITION) -> Message | None:
    """Say why a trial cannot stand for its kind."""
    if trial.kind not in manoeuvres_of(technology):
        return Message(
            "{kind} does not apply to this technology: {technology}.", kind=trial.kind, technology=technology
        )
    if trial.kind in (Manoeuvre.HOT_START, Manoeuvre.COLD_START):
        if trial.hours_off is None:
            return Message("Say how many hours the boiler had been off: that tells a hot start from a cold one.")
        if steam_start_after(trial.hours_off, edition) is not trial.kind:
            return Message(
                "A start is hot under {limit} hours off and cold from then on. This one came after {hours} hours.",
                limit=edition.rules.hot_start_hours.value,
                hours=shown(trial.hours_off, None),
            )
    credited = technology is Technology.COMBINED_CYCLE and trial.kind is Manoeuvre.START
    if credited and trial.net_generation_mwh is None:
        return Message("A combined cycle's start needs the net energy generated before the steam unit synchronises.")
    if trial.net_generation_mwh and not credited:
        return Message("Net generation counts only in the start of a combined cycle.")
    return None


def outcomes(trials: Sequence[Trial], fuel_unit: str, edition: Edition) -> list[Outcome]:
    return [
        _outcome(alike, fuel_unit, article_of(kind, edition))
        for kind in Manoeuvre
        if (alike := [trial for trial in trials if trial.kind is kind])
    ]


def untested(trials: Sequence[Trial], technology: Technology, edition: Edition) -> list[Finding]:
    """Find the starts and stops that lack a test which the edition requires. Banking is optional."""
    covered = {Manoeuvre.BANKING, *(trial.kind for trial in trials)}
    return [
        Finding(
            "manoeuvre_not_tested",
            Severity.WARNING,
            article_of(kind, edition),
            Message("{kind}: not tested. Unless an earlier test supports its cost, the fallback applies.", kind=kind),
            subject=kind.value,
        )
        for kind in manoeuvres_of(technology)
        if kind not in covered and requires_test(kind, edition)
    ]


def _outcome(trials: Sequence[Trial], fuel_unit: str, article: str) -> Outcome:
    def mean(label: Message, unit: str, value_of: Callable[[Trial], Decimal], places: int = 3) -> Figure:
        inputs = tuple(
            Figure(Message("Trial {number}", number=number), value_of(trial), unit, places)
            for number, trial in enumerate(trials, 1)
        )
        value = sum(map(value_of, trials)) / Decimal(len(trials))
        return Figure(label, value, unit, places, Message("Mean of the trials"), article, inputs)

    return Outcome(
        trials[0].kind,
        fuel=mean(Message("Fuel burnt"), fuel_unit, lambda trial: trial.fuel),
        auxiliary_mwh=mean(Message("Auxiliary energy"), "MWh", lambda trial: trial.auxiliary_mwh),
        net_generation_mwh=mean(Message("Net generation"), "MWh", lambda trial: trial.net_generation_mwh or Decimal(0)),
        minutes=mean(Message("Duration"), "min", lambda trial: trial.minutes, places=1),
    )
