"""Lines that units share, split by the key that the agent declares. The methodology is silent on them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from declarations.rules.ledger import ZERO, Scope, Total, Treatment, amount_of
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.numbers import from_cents, to_cents
from figures.technology import Technology
from figures.trace import Figure

SHARED_COSTS, SHARED_NOT_SPLIT = "shared_costs", "shared_not_split"


class Key(LabelledEnum):
    MWH = "mwh", Message("MWh generated")
    MW = "mw", Message("MW of capacity")
    HOURS = "hours", Message("Hours run")
    PERCENTAGES = "percentages", Message("Percentages")

    @property
    def symbol(self) -> str:
        return {"mwh": "MWh", "mw": "MW", "hours": "h"}.get(self, "%")

    @property
    def is_typed(self) -> bool:
        """Whether the agent gives the weights. The report already has the others."""
        return self in (Key.HOURS, Key.PERCENTAGES)

    def weight_of(self, monthly_mwh: Collection[Decimal], mw: Decimal, typed: Decimal | None) -> Decimal | None:
        if self is Key.MWH:
            return sum(monthly_mwh, Decimal(0)) if monthly_mwh else None
        return mw if self is Key.MW else typed


class Member(NamedTuple):
    name: str
    technology: Technology
    weight: Decimal | None
    """Its measure by the key, or None while that is not known."""


@dataclass(frozen=True)
class SharedScope(Scope):
    """That of lines which several units share: an account counts if it does for any of them."""

    technologies: tuple[Technology, ...] = ()

    @classmethod
    def of(cls, scopes: Sequence[Scope]) -> "SharedScope":
        return cls(scopes[0].year, scopes[0].technology, scopes[0].edition, tuple(one.technology for one in scopes))

    @cached_property
    def accounts(self) -> tuple[str, ...]:
        scopes = (Scope(self.year, technology, self.edition) for technology in self.technologies)
        return tuple(sorted({account for scope in scopes for account in scope.accounts}))


def joint_name(names: Sequence[str]) -> str:
    return " + ".join(names)


def apportion(amount: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Split an amount into whole cents. Those left over go to the largest remainders, and to the first on a tie."""
    places = max(-int(weight.as_tuple().exponent) for weight in weights)
    exact = [int(Fraction(weight) * 10 ** max(places, 0)) for weight in weights]
    cents, whole = abs(to_cents(amount)), sum(exact)
    parts = [divmod(cents * weight, whole) for weight in exact]
    favoured = sorted(range(len(parts)), key=lambda at: -parts[at][1])[: cents - sum(part for part, _rest in parts)]
    sign = -1 if amount < 0 else 1
    return [from_cents(sign * (part + (at in favoured))) for at, (part, _rest) in enumerate(parts)]


@dataclass(frozen=True)
class Pool:
    """The lines that the same units share."""

    key: Key
    members: tuple[Member, ...]
    totals: tuple[Total, ...]
    scope: Scope
    """Of any member."""

    @property
    def name(self) -> str:
        return joint_name([member.name for member in self.members])

    @property
    def weight(self) -> Decimal:
        return sum((member.weight or ZERO for member in self.members), ZERO)

    @property
    def obstacle(self) -> Message | None:
        """Say why the key cannot split the lines."""
        if lacking := [member.name for member in self.members if member.weight is None]:
            cause = Message("it is not known for {units}", units=lacking)
        elif not self.weight:
            cause = Message("it is 0 for every unit")
        else:
            return None
        return Message(
            "The shared lines, for {amount}, cannot be split by the key “{key}”: {cause}.",
            amount=STYLE.money(amount_of(self.totals)),
            key=self.key,
            cause=cause,
        )

    @cached_property
    def scopes(self) -> list[Scope]:
        return [Scope(self.scope.year, member.technology, self.scope.edition) for member in self.members]

    @cached_property
    def parts(self) -> dict[str, list["SharedTotal"]]:
        """Split every total, by the member's name.

        It is the running sum that is apportioned, with what counts first. So each total's parts add up to it, and
        rounding does not build up: a unit's eligible part is within a cent of its exact share.
        """
        parts: dict[str, list[SharedTotal]] = {member.name: [] for member in self.members}
        weights = [member.weight or ZERO for member in self.members]
        running, given = ZERO, [ZERO] * len(weights)
        for total in [] if self.obstacle else sorted(self.totals, key=self._order):
            running += total.amount
            due = apportion(running, weights)
            for member, now, before in zip(self.members, due, given, strict=True):
                if member.weight:
                    same = (total.year, total.month, total.account, total.category, total.lines)
                    parts[member.name].append(SharedTotal(*same, now - before, total.amount, member, self))
            given = due
        return parts

    def share_of(self, name: str, amount: Decimal) -> Decimal:
        """Give a member's unrounded share of one line, for the reviewer's checks. The figures rest on `parts`."""
        weight = next(member.weight for member in self.members if member.name == name)
        return amount * weight / self.weight if weight and not self.obstacle else ZERO

    def eligible(self, name: str) -> Decimal:
        scope = self.scopes[[member.name for member in self.members].index(name)]
        return amount_of(part for part in self.parts[name] if _counts(scope, part))

    @property
    def counted(self) -> Decimal:
        """Sum the lines that count for any member."""
        return amount_of(total for total in self.totals if any(_counts(scope, total) for scope in self.scopes))

    def findings(self) -> Iterator[Finding]:
        def finding(code: str, severity: Severity, message: Message, amount: Decimal) -> Finding:
            return Finding(code, severity, "", message, None, self.name, amount, {"shared": "true"})

        if obstacle := self.obstacle:
            yield finding(SHARED_NOT_SPLIT, Severity.WARNING, obstacle, self.counted)
            return
        message = Message(
            "Shared lines ({count}), for {amount}, are split by the key “{key}”: {shares}.",
            count=STYLE.number(sum(total.lines for total in self.totals), 0),
            amount=STYLE.money(amount_of(self.totals)),
            key=self.key,
            shares=[f"{one.name} {STYLE.percent((one.weight or ZERO) / self.weight)}" for one in self.members],
        )
        yield finding(SHARED_COSTS, Severity.INFO, message, self.counted)
        if lost := self.counted - sum(self.eligible(member.name) for member in self.members):
            message = Message(
                "Of the shared lines, {amount} falls to units for whose technology the account does not count, and is "
                "left out. Name the unit on such lines.",
                amount=STYLE.money(lost),
            )
            yield finding("shared_left_out", Severity.WARNING, message, lost)

    def _order(self, total: Total) -> tuple[object, ...]:
        left_out = [not _counts(scope, total) for scope in self.scopes]
        return sum(left_out), left_out, total.account, total.category, total.year, total.month


@dataclass(frozen=True)
class SharedTotal(Total):
    """One unit's part of a pool's total. `lines` counts them all."""

    whole: Decimal
    member: Member
    pool: Pool = field(compare=False, repr=False)


def share_figure(parts: Sequence[SharedTotal], lines: Figure) -> Figure:
    """Trace a unit's parts of one pool, given the sum of the shared `lines` that they come from."""
    pool, member = parts[0].pool, parts[0].member
    weights = tuple(Figure(Message.verbatim(one.name), one.weight, pool.key.symbol) for one in pool.members)
    inputs = (
        lines,
        Figure(Message("The key for {unit}", unit=member.name), member.weight, pool.key.symbol),
        Figure(Message("The key for all"), pool.weight, pool.key.symbol, formula=pool.key.label, inputs=weights),
    )
    formula = Message("Shared lines × the unit's key ÷ the key for all, in cents that add up")
    return Figure(Message("Part of the shared costs"), amount_of(parts), STYLE.currency, 2, formula, inputs=inputs)


def _counts(scope: Scope, total: Total) -> bool:
    return scope.treat(total.year, total.account, total.category) is Treatment.COUNTED
