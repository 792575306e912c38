"""The merit list, the transport that it uses, and the rulings and findings behind it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from casework import columns as shared
from evaluations.models import Placing, Ranking, Tender
from evaluations.rules.labels import with_unit
from evaluations.rules.merit import Link
from evaluations.selectors import findings_on, opened_bids, placings_of, rulings_until
from figures.messages import Message
from portal.tables import Column, Table


def offer_page(row: Any) -> str:
    return str(row.bid.get_absolute_url())


def _remarks(placing: Placing) -> Message | None:
    remarks = [Message("Tied")] if placing.is_tied else []
    remarks += [Message("Benefit replaced")] if placing.replacement_id else []
    return Message("{remarks}", remarks=remarks) if remarks else None


RANK = Column("rank", Message("Rank"), places=0, sort=True)
OFFER = Column("bid__label", Message("Offer"), sort=True, link=offer_page)
BIDDER = Column("bid__case__organisation__short_name", Message("Bidder"), sort=True)
NODE = Column("node", Message("Node"), sort=True)
CAPACITY = Column("new_mw", with_unit(Message("New capacity"), "MW"), places=1)
RATIO = Column("ratio", Message("Benefit/cost ratio"), places=4)
AMOUNTS = (
    Column("benefit", with_unit(Message("Annual benefit"), "USD"), places=2),
    Column("cost", with_unit(Message("Annual cost"), "USD"), places=2),
)
TRANSPORT = Column(
    "transport", Message("Transport"), sort="has_transport", tone=lambda row: "good" if row.has_transport else "warn"
)
REMARKS = Column("remarks", Message("Remarks"), _remarks, tone=lambda placing: "info" if _remarks(placing) else "")
OUTCOME = Column("outcome", Message("Decision"), lambda placing: placing.bid.case.stage)

# Without links or traces, which lead to what only the evaluators and each offer's own bidder may read.
PUBLIC_COLUMNS = (
    RANK,
    Column("bid__label", Message("Offer")),
    BIDDER,
    NODE,
    CAPACITY,
    Column("ratio__value", Message("Benefit/cost ratio"), places=4),
    TRANSPORT,
    OUTCOME,
)


COLUMNS = (RANK, OFFER, BIDDER, NODE, CAPACITY, *AMOUNTS, RATIO, TRANSPORT)


def merit_summary(ranking: Ranking) -> dict[str, Any]:
    """Gather what a reader of the list must know about it, for `evaluations/merit_notes.html`."""
    placings = list(placings_of(ranking))
    return {
        "placings": placings,
        "tied": [placing.bid.label for placing in placings if placing.is_tied],
        "replaced": [placing.bid.label for placing in placings if placing.replacement_id],
        "excluded": opened_bids(ranking.tender).exclude(placings__ranking=ranking),
        "findings": offer_findings(ranking.tender),
    }


def transport_table(placings: Sequence[Placing]) -> Table:
    """Tabulate each node and corridor that an offer needs. The first to need one finds its whole capacity."""
    links: dict[tuple[str, str], dict[str, Any]] = {}
    for placing in placings:
        for room in placing.rooms:
            blank = {"kind": Link(room["kind"]), "name": room["name"], "capacity": Decimal(room["left_mw"])}
            link = links.setdefault((room["kind"], room["name"]), blank | {"used": Decimal(0), "shut_out": []})
            link["used"] += placing.new_mw if placing.has_transport else 0
            link["shut_out"] += [placing.bid.label] if room["binds"] else []
    columns = (
        Column(
            "name",
            Message("Node or corridor"),
            lambda row: Message("{link} {name}", link=row["kind"], name=row["name"]),
        ),
        Column("capacity", with_unit(Message("Transport capacity"), "MW"), places=1),
        Column("used", with_unit(Message("Transport used"), "MW"), places=1),
        Column("left", with_unit(Message("Transport left"), "MW"), lambda row: row["capacity"] - row["used"], places=1),
        Column("shut_out", Message("Offers that do not fit"), lambda row: ", ".join(row["shut_out"])),
    )
    return Table(columns, [links[key] for key in sorted(links)])


def rooms_table(placing: Placing) -> Table:
    columns = (
        Column(
            "name",
            Message("Node or corridor"),
            lambda room: Message("{link} {name}", link=Link(room["kind"]), name=room["name"]),
        ),
        Column(
            "left",
            with_unit(Message("Left after the offers above"), "MW"),
            lambda room: Decimal(room["left_mw"]),
            places=1,
        ),
        Column("needed", with_unit(Message("Largest new capacity"), "MW"), lambda room: placing.new_mw, places=1),
        Column(
            "fits",
            Message("The offer fits"),
            lambda room: not room["binds"],
            tone=lambda room: "warn" if room["binds"] else "good",
        ),
    )
    return Table(columns, placing.rooms)


def rulings_table(ranking: Ranking) -> Table:
    columns = (
        Column("at", Message("Date")),
        Column("bid__label", Message("Offer"), link=offer_page),
        Column("label", Message("Decision")),
        Column("benefit", with_unit(Message("Annual benefit"), "USD"), places=2),
        Column("reason", Message("Reason")),
        Column("document", Message("File"), link=lambda ruling: ruling.document and ruling.document.get_absolute_url()),
        Column("by__name", Message("Decided by")),
    )
    return Table(columns, list(rulings_until(ranking)))


def offer_findings(tender: Tender) -> Table:
    table = shared.findings_table(findings_on(tender), with_subject=False)
    return Table([Column("subject", Message("Offer")), *table.columns], table.rows)
