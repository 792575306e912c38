"""A version's trial balance, and its ledger tied to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from casework.models import Upload, Version
from declarations.formats.balances import balances_from_json, mapped_as
from declarations.models import UnitReport
from declarations.models.ledgers import file_prefix
from declarations.rules.ledger import Scope
from declarations.rules.sharing import SharedScope
from declarations.rules.trial_balance import Tie, not_compared, own_source_finding, tie_findings, ties_of
from declarations.selectors.annual import files_of
from figures.findings import Finding
from figures.messages import Message
from sheets import Options

TRIAL_BALANCE_PART = "trial_balance"
NO_TRIAL_BALANCE = Message("The report has no trial balance, so its ledger is not tied to the books.")


@dataclass(frozen=True)
class Books:
    upload: Upload
    ties: list[Tie]
    """Empty while there is no ledger to compare."""
    not_compared: Message | None
    scope: Scope | None
    is_the_ledger: bool = False

    @property
    def agrees(self) -> bool:
        return bool(self.ties) and not self.is_the_ledger and not any(tie.difference for tie in self.ties)

    def findings(self, subject: str) -> Iterator[Finding]:
        if self.scope:
            yield from [own_source_finding(self.scope)] if self.is_the_ledger else []
            yield from tie_findings(self.ties, self.scope, subject)


def books_of(version: Version, units: Sequence[UnitReport]) -> Books | None:
    """Compare the lines of all the version's files, as they were filed, with its trial balance. None if it has none."""
    if not (source := version.backing.sources.get(TRIAL_BALANCE_PART)):
        return None
    upload = Upload.objects.select_related("document").get(pk=source["upload"])
    files = list(files_of(units).select_related("upload__document").defer("findings", "upload__readings"))
    balances = balances_from_json(source["balances"], file_prefix(upload.document.name))
    balances = mapped_as(balances, (Options.from_json(file.read_with) for file in files))
    if not files:
        return Books(upload, [], not_compared(balances), None)
    scope = SharedScope.of([unit.scope for unit in units])
    ties = ties_of([total for file in files for total in file.all_totals], balances, scope)
    origins = {(file.upload.document.sha256, file.sheet) for file in files}
    return Books(upload, ties, not_compared(balances), scope, (upload.document.sha256, source["sheet"]) in origins)
