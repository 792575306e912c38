"""Entries that are void, or not yet posted."""

import re
from collections import Counter
from decimal import Decimal

from figures.messages import Message
from figures.text import fold
from sheets.doubts.lines import COUNT, LEAVE_OUT, Cause, Groups, Lines
from sheets.doubts.wording import NO, YES, saying
from sheets.layout import Kind
from sheets.values.cells import has_no_value, shown

_HEADERS = {"estado", "estatus", "status", "situacion", "state", "sts", "docstatus", "edo"}
_OF_PAYMENT = {"pago", "payment", "cobro", "paid", "conciliacion", "reconciliation", "clearing"}
_OF_SOMETHING_ELSE = {"unidad", "unit", "equipo", "maquina", "planta", "financiero", "provincia", "resultados"}
_OF_SOMETHING_ELSE |= {
    "ot",
    "wo",
    "orden",
    "order",
    "trabajo",
    "proyecto",
    "project",
    "proveedor",
    "supplier",
    "vendor",
}
_IN_FORCE = re.compile(
    r"posting|post(ed)? (code|flag)|vigente|afectad[oa]|valid[oa]?|aplicad[oa]|usar|use|incluir|include"
)
_VOIDED_ON = re.compile(r"(fecha|motivo) (de )?anulacion|(void|cancel|cancellation|deletion) (date|reason)|date voided")
_KIND_HEADERS = {"tipo", "type", "clase", "source", "origen", "fuente", "categoria", "category"}
_POSTS_NOTHING = re.compile(
    r"(purchase |sales )?order|(de )?orden( de compra)?|pedido|cotizacion|quot(e|ation)|requisi(tion|cion)|memorandum"
)
_ERPNEXT = {"0": "draft", "1": "submitted", "2": "cancelled"}
_THING = r"(?:(?:asiento|documento|factura|poliza|comprobante|entry|document|is|es|esta) )?"
_VOID = re.compile(
    rf"{_THING}(?:anulad[oa]s?|anulacion|nul[oa]|void(?:ed)?|cancell?ed|cancel|eliminad[oa]|borrad[oa]|deleted"
    r"|rechazad[oa]|rejected|invalid[oa]?|descartad[oa]|discarded|de baja|no valid[oa]|abandoned|error|errone[oa])"
)
_POSTED = r"contabilizad[oa]|publicad[oa]|asentad[oa]|mayorizad[oa]|aprobad[oa]|confirmad[oa]|posted|approved|confirmed"
_DRAFT = re.compile(
    rf"{_THING}(?:borrador|draft|unposted|unapproved|parked|preliminar|provisional|provisorio|simulad[oa]|simulation"
    rf"|proforma|pro forma|(?:no|not) (?:{_POSTED})|(?:sin|por|pendiente de) (?:contabilizar|publicar|asentar|mayorizar"
    r"|aprobar|aprobacion|confirmar|contabilizacion)|(?:pending|awaiting) approval|on hold)"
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
    r"|vencid[oa]|despachad[oa]|entregad[oa]|shipped|delivered|issued"
    r"|in payment|verified|verificad[oa]))"
)
_MARKED_VOID = re.compile(r"^(?:anulad[oa]|void(?:ed)?)\b|\b(?:anulad[oa]|voided)$")
_USE = Message("The status of each line")


def statuses(lines: Lines) -> None:
    for position, words in lines.spare():
        groups = lines.groups(position)
        if _VOIDED_ON.fullmatch(fold(lines.header.texts[position])):
            _by_date_of_voiding(lines, position)
        elif groups and not _by_flag(lines, position, groups) and not words & _OF_SOMETHING_ELSE:
            _by_status(lines, position, words, groups)
            _by_kind(lines, position, groups if words & _KIND_HEADERS else {})
    for position, places in saying(lines, ("anulad", "void"), _MARKED_VOID):
        if places := [place for place in places if lines.figures[place]]:
            text = shown(lines.cells(position)[places[0]])
            cause = Cause(
                "line_cancelled", Message("A line says “{text}”.", text=text), places, position, "marked_void"
            )
            if all(_VOID.fullmatch(fold(lines.cells(position)[place])) for place in places):
                lines.weigh(cause._replace(places=_with_reversals(lines, places)), LEAVE_OUT)
            elif len(_with_reversals(lines, places)) < 2 * len(places):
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
    is_in_force = re.fullmatch(f"{_THING}({_POSTED})", header) or _IN_FORCE.fullmatch(header)
    if not values.keys() <= YES | NO | {"p"} or not (is_void or is_in_force or header in ("activo", "active")):
        return False
    lines.placement.uses[position] = _USE
    for value in (values[word] for word in sorted(values.keys() & (YES if is_void else NO))):
        if is_void or is_in_force:
            _leave_out(lines, position, value, groups[value], is_reversed=bool(_REVERSED.fullmatch(header)))
        elif len(values) > 1:  # "Activo" may also say whether a fixed asset was bought.
            lines.weigh(cause_under(lines, "line_status", position, value, groups[value]), COUNT)
    if is_in_force and not values.keys() & NO:
        blank = [place for place, cell in enumerate(lines.cells(position)) if has_no_value(cell)]
        lines.weigh(cause_under(lines, "line_not_posted", position, "", blank), LEAVE_OUT if "p" in values else COUNT)
    return True


def _by_date_of_voiding(lines: Lines, position: int) -> None:
    header = lines.header.name(position)
    lines.placement.uses[position] = _USE
    places = [
        place for place, cell in enumerate(lines.cells(position)) if not has_no_value(cell) and cell not in (0, "0")
    ]
    message = Message("The column “{header}” is filled in.", header=header)
    lines.weigh(Cause("line_cancelled", message, _with_reversals(lines, places), position, header), LEAVE_OUT)


def _by_kind(lines: Lines, position: int, groups: Groups) -> None:
    """An order or a quotation posts nothing, though some systems call an invoice by the order that it pays."""
    for value, places in groups.items() if lines.amount and len(groups) > 1 else ():
        if _POSTS_NOTHING.fullmatch(fold(value)):
            lines.weigh(cause_under(lines, "line_not_posted", position, value, places), COUNT)


def _by_status(lines: Lines, position: int, words: set[str], groups: Groups) -> None:
    folded = {value: _ERPNEXT.get(value, "") if "docstatus" in words else fold(value) for value in groups}
    is_a_place = words <= {"state", "estado"} and all(re.fullmatch("[A-Z]{2}", value) for value in groups)
    is_headed = bool(words & _HEADERS) and not is_a_place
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
    if not is_reversed or lines.amount is None:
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
