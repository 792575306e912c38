"""Entries that are void, or not yet posted."""

import re
from collections import Counter
from decimal import Decimal

from figures.messages import Message
from figures.text import fold
from sheets.doubts.lines import COUNT, LEAVE_OUT, Cause, Groups, Lines
from sheets.doubts.wording import NO, YES, saying
from sheets.layout import Kind
from sheets.values.cells import shown

_HEADERS = {"estado", "estatus", "status", "situacion", "state", "sts", "docstatus", "edo"}
_OF_PAYMENT = {"pago", "payment", "cobro", "paid", "conciliacion", "reconciliation", "clearing"}
_OF_SOMETHING_ELSE = {"unidad", "unit", "equipo", "maquina", "planta", "financiero", "provincia", "resultados"}
_THING = r"(?:(?:asiento|documento|factura|poliza|comprobante|entry|document|is|es|esta) )?"
_VOID = re.compile(
    rf"{_THING}(?:anulad[oa]s?|anulacion|nul[oa]|void(?:ed)?|cancell?ed|cancel|eliminad[oa]|borrad[oa]|deleted"
    r"|rechazad[oa]|rejected|invalid[oa]?|descartad[oa]|discarded|de baja|no valid[oa]|abandoned|error|errone[oa])"
)
_POSTED = r"contabilizad[oa]|publicad[oa]|asentad[oa]|mayorizad[oa]|aprobad[oa]|confirmad[oa]|posted|approved|confirmed"
_DRAFT = re.compile(
    rf"{_THING}(?:borrador|draft|unposted|unapproved|parked|preliminar|provisional|provisorio|simulad[oa]|simulation"
    rf"|proforma|pro forma|(?:no|not) (?:{_POSTED})|(?:sin|por|pendiente de) (?:contabilizar|publicar|asentar|mayorizar"
    r"|aprobar|aprobacion|confirmar|contabilizacion)|(?:pending|awaiting) approval|on hold|en proceso|en revision)"
)
_PAID_OR_VOID = re.compile(rf"{_THING}cancelad[oa]s?")
_REVERSED = re.compile(rf"{_THING}(?:reversad[oa]|revertid[oa]|reversed|reversal|reversion|reverso|e?x?s?tornad[oa])")
_UNPAID = re.compile(r"pendiente(?: de pago)?|por (?:pagar|cancelar)|unpaid|not paid|no pagad[oa]|vencid[oa]|overdue")
_IN_ORDER = re.compile(
    rf"{_THING}(?:{_POSTED}|(?:vigente|activ[oa]|valid[oa]|validad[oa]|pagad[oa]|abiert[oa]|cerrad[oa]"
    r"|conciliad[oa]|registrad[oa]|aplicad[oa]|procesad[oa]|autorizad[oa]"
    r"|compensad[oa]|emitid[oa]|recibid[oa]|completad[oa]|hecho"
    r"|realizad[oa]|finalizad[oa]|definitiv[oa]|parcial|liquidad[oa]|abonad[oa]|pendiente de pago|por pagar"
    r"|active|valid|validated"
    r"|paid|unpaid|not paid|open|closed|cleared|uncleared|reconciled|unreconciled|applied|processed|final"
    r"|authori[sz]ed|received|completed?|done|ok|normal|submitted|released|partial(?:ly paid)?|paid in full|overdue"
    r"|vencid[oa]|in payment|verified|verificad[oa]))"
)
_MARKED_VOID = re.compile(r"^(?:anulad[oa]|void(?:ed)?)\b|\b(?:anulad[oa]|voided)$")
_USE = Message("The status of each line")


def statuses(lines: Lines) -> None:
    for position, words in lines.spare():
        if (groups := lines.groups(position)) and not _by_flag(lines, position, groups):
            _by_status(lines, position, words, groups)
    for position, places in saying(lines, ("anulad", "void"), _MARKED_VOID):
        if places := [place for place in places if lines.figures[place]]:
            text = shown(lines.cells(position)[places[0]])
            cause = Cause(
                "line_cancelled", Message("A line says “{text}”.", text=text), places, position, "marked_void"
            )
            if len(_with_reversals(lines, places)) < 2 * len(places):
                lines.weigh(cause, COUNT)


def cause_under(lines: Lines, code: str, position: int, value: str, places: list[int]) -> Cause:
    header = lines.header.name(position)
    message = Message("The column “{header}” says “{value}”.", header=header, value=shown(value))
    return Cause(code, message, places, position, f"{header}:{value}")


def _by_flag(lines: Lines, position: int, groups: Groups) -> bool:
    """Such as "Anulado: sí" or "Posted: no"."""
    header, values = fold(lines.header.texts[position]), {fold(value): value for value in groups}
    header = re.sub(r"^is(?=[a-z]{4})| (flag|ind|indicator|s n|y n)$", "", header)
    is_void = any(kind.fullmatch(header) for kind in (_VOID, _PAID_OR_VOID, _DRAFT, _REVERSED))
    if not values.keys() <= YES | NO | {"p"} or not (is_void or re.fullmatch(f"{_THING}({_POSTED})", header)):
        return False
    lines.placement.uses[position] = _USE
    for word in values.keys() & (YES if is_void else NO):
        _leave_out(lines, position, values[word], groups[values[word]], is_reversed=bool(_REVERSED.fullmatch(header)))
    return True


def _by_status(lines: Lines, position: int, words: set[str], groups: Groups) -> None:
    folded = {value: fold(value) for value in groups}
    is_headed = bool(words & _HEADERS) and not words & _OF_SOMETHING_ELSE
    kinds = (_VOID, _DRAFT, _PAID_OR_VOID, _REVERSED)
    if not is_headed and not any(kind.fullmatch(word) for word in folded.values() for kind in kinds):
        return
    lines.placement.uses[position] = _USE
    # In Panama an invoice that is "cancelada" has been paid.
    of_payment = bool(words & _OF_PAYMENT)
    may_be_paid = any(map(_UNPAID.fullmatch, folded.values())) or max(map(len, groups.values())) == len(lines.indexes)
    has_paid = any(re.match("pagad|paid|cancelad", word) for word in folded.values())
    usual = None if any(map(_IN_ORDER.fullmatch, folded.values())) else max(groups, key=lambda one: len(groups[one]))
    is_sparse = 2 * sum(map(len, groups.values())) <= len(lines.indexes)
    for value, word in folded.items():
        cause = cause_under(lines, "line_status", position, value, groups[value])
        if _PAID_OR_VOID.fullmatch(word) and (of_payment or may_be_paid):
            if not of_payment:
                lines.weigh(cause._replace(code="line_cancelled"), COUNT)
        elif any(kind.fullmatch(word) for kind in kinds):
            _leave_out(lines, position, value, groups[value], is_reversed=bool(_REVERSED.fullmatch(word)))
        elif is_headed and not of_payment and (value != usual or is_sparse):
            is_in_order = _IN_ORDER.fullmatch(word) or (has_paid and _UNPAID.fullmatch(word))
            lines.weigh(cause._replace(places=[] if is_in_order else cause.places), COUNT)


def _leave_out(lines: Lines, position: int, value: str, places: list[int], is_reversed: bool) -> None:
    """A reversed entry stays in the books beside its reversal, which may be of another year."""
    code = "line_not_posted" if _DRAFT.fullmatch(fold(value)) else "line_cancelled"
    paired = _with_reversals(lines, places)
    if not is_reversed:
        lines.weigh(cause_under(lines, code, position, value, paired), LEAVE_OUT)
    elif lines.total(paired):
        lines.weigh(cause_under(lines, code, position, value, places), COUNT)


def _with_reversals(lines: Lines, places: list[int]) -> list[int]:
    """Add the lines that undo these: with only one half of a pair left out, the other would count."""
    account = lines.of_kind(Kind.CODE)
    if account is None or lines.amount is None:
        return places
    own, figures, wanted = set(places), lines.figures, Counter[tuple[object, Decimal]]()
    for place in places:
        wanted[account.values[place], -figures[place]] += 1
        wanted[account.values[place], figures[place]] -= 1
    sizes, reversals = {figure for _account, figure in wanted if figure}, []
    for place in lines.counted:
        if figures[place] in sizes and place not in own and wanted[key := (account.values[place], figures[place])] > 0:
            wanted[key] -= 1
            reversals.append(place)
    return [*places, *reversals]
