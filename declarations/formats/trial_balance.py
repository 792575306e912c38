"""The trial balance: what the books give each account for the year."""

from dataclasses import replace

from declarations.formats.ledger import LEDGER, UNIT
from figures.messages import Message
from sheets import Layout

_AMOUNT = LEDGER.column("amount")
_BALANCE_NAMES = ("saldo", "saldo final", "saldo actual", "balance", "closing balance", "ending balance")

TRIAL_BALANCE = Layout(
    Message("Trial balance"),
    (LEDGER.column("account"), replace(_AMOUNT, aliases=(*_AMOUNT.aliases, *_BALANCE_NAMES)), UNIT),
    sheet_names=("balanza de comprobacion", "balanza", "balance de prueba", "balance de saldos", "sumas y saldos"),
    apart_from=LEDGER,
)
