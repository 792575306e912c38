from datetime import date

import pytest

from efficiency.rules.loads import Load
from efficiency.rules.protocols import Certificate, Certified, Protocol, ProtocolPart, lapsed_certificates, missing_from
from efficiency.rules.scheduling import Booking, clashes, repeat_by
from figures.editions import Edition
from figures.findings import Severity
from figures.technology import Technology

LOADS = (Load.ZERO, Load.MINIMUM, Load.BASE, Load.EMERGENCY)
CERTIFICATES = [Certificate(kind, "A-1", date(2026, 1, 1), date(2026, 6, 30)) for kind in Certified]


def missing(protocol, edition=Edition.REVISED):
    return {(finding.subject, finding.article) for finding in missing_from(protocol, Technology.ENGINE, edition)}


def test_a_complete_protocol_lacks_nothing():
    assert missing(Protocol(set(ProtocolPart), CERTIFICATES, LOADS)) == set()


def test_an_empty_protocol_lists_every_item_with_its_article():
    assert missing(Protocol((), (), LOADS)) == {
        *((part, "MCV.2.9") for part in ("scope", "description", "periods", "schematics", "recording_form")),
        ("standards", "MCV.2.2.2"),
        ("standards_copy", "MCV.2.2.2"),
        ("energy_meter", "MCV.2.2.1"),
        ("fuel_meter", "MCV.2.2.1"),
        ("laboratory", "MCV.2.6"),
        ("laboratory_credentials", "MCV.2.6"),
        ("start_test", "MCV.5.6"),
        ("stop_test", "MCV.6.3"),
    }


def test_2012_asks_only_for_the_laboratory():
    expected = {("laboratory", "MCV.2.6"), ("laboratory_credentials", "MCV.2.6")}
    assert missing(Protocol((), (), LOADS[1:]), Edition.OF_2012) == expected


@pytest.mark.parametrize(
    ("first", "last", "renewed_from", "lapsed"),
    [
        (date(2026, 6, 30), date(2026, 6, 30), None, 0),
        (date(2026, 6, 30), date(2026, 7, 1), None, 1),
        (date(2025, 12, 31), date(2026, 1, 1), None, 1),
        (date(2026, 6, 30), date(2026, 7, 2), date(2026, 7, 1), 0),
        (date(2026, 6, 30), date(2026, 7, 2), date(2026, 7, 2), 1),
    ],
)
def test_certificates_must_cover_every_day_of_the_test(first, last, renewed_from, lapsed):
    held = CERTIFICATES[:1]
    if renewed_from:
        held.append(Certificate(held[0].kind, "A-1", renewed_from, date.max))
    assert len(lapsed_certificates(held, first, last, Severity.ERROR, Edition.REVISED)) == lapsed


def test_tests_clash_when_they_share_a_day():
    mine = Booking("M1", "Norte", date(2026, 5, 4), date(2026, 5, 5))
    others = [
        Booking("M2", "Norte", date(2026, 5, 5), date(2026, 5, 6)),
        Booking("V1", "Sur", date(2026, 5, 1), date(2026, 5, 4)),
        Booking("M3", "Norte", date(2026, 5, 6), date(2026, 5, 6)),
    ]
    assert [finding.message.render("en") for finding in clashes(mine, others, Edition.REVISED)] == [
        "M2, of the same plant, is also under test on 5 May 2026.",
        "V1 of Sur is also under test on 4 May 2026.",
    ]


@pytest.mark.parametrize(
    ("invalidated", "last_day"),
    [
        (date(2026, 8, 31), date(2027, 2, 28)),
        (date(2027, 8, 31), date(2028, 2, 29)),
        (date(2026, 1, 15), date(2026, 7, 15)),
    ],
)
def test_six_months_to_repeat_an_invalidated_test(invalidated, last_day):
    assert repeat_by(invalidated) == last_day
