"""The ledger of a year's expenses."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from declarations.rules.accounts import ACCOUNT_NAMES, NOT_OM, SYSTEM_ACCOUNTS, Category, account_label, parent_account
from declarations.rules.ledger import Line
from figures.messages import Message
from figures.numbers import each_rounded
from sheets import Chart, Column, Kind, Layout, Subject, Table, collector_paused
from sheets.values.words import read_code


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


_CATEGORY_NAMES = {
    Category.VARIABLE: "variables, costo variable, gasto variable, variable cost",
    Category.START_STOP: "arranque parada, arranques y paradas, start up and shut down, arranque, parada",
    Category.CORRECTIVE_MAIN: "correctivo principal, mantenimiento correctivo principal, main corrective",
    Category.CORRECTIVE_AUXILIARY: "correctivo auxiliar, mantenimiento correctivo auxiliar, auxiliary corrective",
    Category.CORRECTIVE_OTHER: "correctivo otro, correctivo otros, otro correctivo, other corrective",
    Category.ROUTINE_UNAPPROVED: "rutinario no aprobado, unapproved routine",
    Category.UNPLANNED: "no programado, no programada, no planificado, unscheduled",
    Category.OUT_OF_SERVICE: "fuera de servicio",
    Category.OUT_OF_SERVICE_DAMAGE: "fuera de servicio daño, fuera de servicio por daño, fuera de servicio por daños",
}
_DATE_NAMES = _names(
    "fecha contable, fecha de contabilizacion, posting date, accounting date, gl date, fecha de asiento, entry date, "
    "fecha de registro, fecha de transaccion, transaction date, trans date, fecha de movimiento, fecha de documento, "
    "document date, fecha doc, fecha de factura, invoice date"
)
_ACCOUNT_NAMES = _names(
    "cuenta contable, codigo de cuenta, cod cuenta, numero de cuenta, no cuenta, nro cuenta, n cuenta, num cuenta, "
    "cuenta no, cuenta de mayor, id cuenta, cta, cta contable, codigo contable, account code, account number, "
    "account no, account id, gl account, acct, acct no, codigo"
)
_AMOUNT_NAMES = _names(
    "importe, valor, monto neto, importe neto, valor neto, net amount, monto total, importe total, amt"
)
_DESCRIPTION_NAMES = _names("concepto, detalle, glosa, trans description, memo, details")
_DOCUMENT_NAMES = _names(
    "factura, invoice, no documento, nro documento, n documento, numero de documento, document no, document number, "
    "no factura, nro factura, n factura, numero de factura, invoice no, invoice number, doc"
)
_SUPPLIER_NAMES = _names("vendor, nombre del proveedor, supplier name, vendor name, tercero, beneficiario")
_MORE_DATE_NAMES = _names(
    "pstng date, postg date, fecha elaboracion, f contab, post date, date posted, posted date, effective date, "
    "fecha efectiva, fe contab, fecha contab, fecha poliza, fecha comprobante, fecha mov, fec contable, "
    "journal date, txn date, trx date, doc date, fecha docum"
)
_MORE_ACCOUNT_NAMES = _names(
    "gl account no, cost element, cost elem, clase de coste, "
    "combinacion contable, actnumst, gl account number, gl acct, gl code, "
    "ledger account, main account, natural account, nominal code, cta mayor, codigo cta, clave de cuenta, "
    "account combination, distribution account"
)
_MORE_DESCRIPTION_NAMES = _names(
    "memo description, explanation, explicacion, etiqueta, label, narration, particulars, line description, texto, text"
)
_MORE_DOCUMENT_NAMES = _names("num, no doc, n doc, doc no, doc number, voucher no, no comprobante")

# Any account of the system will do for a code that does not count, so the whole of it is offered.
_CHART = Chart(
    lambda code: bool(parent_account(code)),
    {account: account_label(account) for account in (NOT_OM, *ACCOUNT_NAMES, *sorted(SYSTEM_ACCOUNTS))},
    lambda code: parent_account(code).startswith("5"),  # The accounts of operation and maintenance.
)

SHARED = "shared"
"""In the column of units, what the sender maps a name to when its lines are of no one unit."""

UNIT = Column(
    "unit",
    Kind.TEXT,
    Message("Unit"),
    ("unidad", "unidad generadora", "generating unit"),
    required=False,
    value_labels={SHARED: Message("Shared by the units")},
)

OWNERS = (
    Subject(Message("Company"), ("empresa", "compania", "sociedad", "company", "cocd", "subsidiary"), is_single=False),
    Subject(Message("Plant"), ("planta", "central", "sitio", "plant", "site"), is_single=False, unless="unit"),
)
"""A file may be of more than the plant that it is sent for."""

LEDGER = Layout(
    Message("Ledger"),
    (
        Column("date", Kind.DATE, Message("Date"), _DATE_NAMES, by_period=True, more_aliases=_MORE_DATE_NAMES),
        UNIT,
        Column(
            "account",
            Kind.CODE,
            Message("Account"),
            _ACCOUNT_NAMES,
            chart=_CHART,
            value_labels={NOT_OM: account_label(NOT_OM)},
            more_aliases=_MORE_ACCOUNT_NAMES,
        ),
        Column(
            "category",
            Kind.CHOICE,
            Message("Category"),
            ("categoria de gasto", "expense category"),
            required=False,
            choices=Category,
            choice_aliases={name: category for category, names in _CATEGORY_NAMES.items() for name in _names(names)},
        ),
        Column(
            "description",
            Kind.TEXT,
            Message("Description"),
            _DESCRIPTION_NAMES,
            required=False,
            more_aliases=_MORE_DESCRIPTION_NAMES,
            describes=True,
        ),
        Column(
            "document",
            Kind.TEXT,
            Message("Document"),
            _DOCUMENT_NAMES,
            required=False,
            more_aliases=_MORE_DOCUMENT_NAMES,
            names_a_line=True,
        ),
        Column("supplier", Kind.TEXT, Message("Supplier"), _SUPPLIER_NAMES, required=False),
        Column("amount", Kind.DECIMAL, Message("Amount"), _AMOUNT_NAMES, debit_credit=True),
    ),
    sheet_names=("mayor", "gastos", "libro mayor", "expenses"),
    subjects=OWNERS,
)


def ledger_layout(year: int) -> Layout:
    """Give the ledger of a known year, whose periods may be bare months."""
    columns = (replace(column, year=year) if column.key == "date" else column for column in LEDGER.columns)
    return replace(LEDGER, columns=tuple(columns))


def read_lines(table: Table) -> list[Line]:
    """Read the lines, with amounts rounded half-up to cents. An empty category is `variable`."""
    columns = table.columns
    records = zip(
        table.numbers,
        columns["date"],
        *_codes_and_accounts(table),
        each_rounded(columns["amount"]),
        [category or Category.VARIABLE for category in columns["category"]],
        *(columns[key] for key in ("unit", "description", "document", "supplier")),
        strict=True,
    )
    with collector_paused():
        return list(map(partial(tuple.__new__, Line), records))


def written_codes(table: Table) -> list[str]:
    """Give each line's account as it stood before the sender's map of codes."""
    cells = table.written["account"]
    codes = {cell: code if isinstance(code := read_code(cell), str) else "" for cell in set(cells)}
    return [codes[cell] or read for cell, read in zip(cells, table.columns["account"], strict=True)]


def _codes_and_accounts(table: Table) -> tuple[Sequence[str], list[str]]:
    codes = table.columns["account"]
    parents = {code: parent_account(code) for code in set(codes)}
    if NOT_OM not in parents:
        return codes, list(map(parents.__getitem__, codes))
    # Such a line keeps the agent's own code. A cell that itself says "none" is nobody's answer.
    own = [written if code == NOT_OM else code for code, written in zip(codes, written_codes(table), strict=True)]
    return own, [parents[code] if code == shown else NOT_OM for code, shown in zip(codes, own, strict=True)]
