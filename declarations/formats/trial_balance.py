"""The trial balance: what the books give each account for the year."""

from dataclasses import replace

from declarations.formats.ledger import LEDGER, UNIT
from figures.messages import Message
from sheets import Layout

_ACCOUNT, _AMOUNT = LEDGER.column("account"), LEDGER.column("amount")
_BALANCE_NAMES = (
    "saldo",
    "saldo final",
    "saldo actual",
    "balance",
    "closing balance",
    "ending balance",
    "nuevo saldo",
    "net change",
    "movimiento neto",
)

TRIAL_BALANCE = Layout(
    Message("Trial balance"),
    (
        replace(_ACCOUNT, more_aliases=(*_ACCOUNT.more_aliases, "code", "no")),
        replace(_AMOUNT, aliases=(*_AMOUNT.aliases, *_BALANCE_NAMES)),
        UNIT,
    ),
    sheet_names=("balanza de comprobacion", "balanza", "balance de prueba", "balance de saldos", "sumas y saldos"),
    apart_from=LEDGER,
)
