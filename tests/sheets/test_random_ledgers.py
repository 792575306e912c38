from declarations.formats.ledger import LEDGER
from sheets import ReadError
from tests.sheets.ledgers import read
from tests.sheets.random_ledger import RandomLedger

SEEDS = range(400)


def needs_answers(seed):
    """Fails unless the ledger gives its own lines, at once or after true answers to named questions."""
    ledger = RandomLedger(seed)
    content, asked = ledger.content(), set()
    try:
        table = read(content, LEDGER)
    except ReadError as refusal:
        asked = {problem.question and problem.question.option for problem in refusal.problems}
        assert asked <= ledger.answers.keys(), f"seed {seed}: {refusal}"  # noqa: PT017
        table = read(content, LEDGER, **{option: ledger.answers[option] for option in asked})
    lines = [record[1:] for record in table.records("date", "account", "category", "amount")]
    assert lines == ledger.lines, f"seed {seed}"
    expected = {"credits_marked", "dates_may_be_swapped", "credit_note_positive", "negative_amounts"}
    assert {finding.code for finding in table.findings} <= expected, f"seed {seed}"
    return bool(asked)


def test_any_conventions_give_the_same_lines_or_a_named_ambiguity():
    asked = sum(map(needs_answers, SEEDS))
    assert 0 < asked < len(SEEDS) / 2
