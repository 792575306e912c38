"""The workbook's lists to choose from, with the other words that people use for each choice."""

from declarations.rules.deadlines import FilingKind
from declarations.rules.fallback import FactorBasis
from declarations.rules.fuel import Method
from efficiency.rules.manoeuvres import Manoeuvre
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from registry.roles import Party, Role


class Answer(LabelledEnum):
    YES = "yes", Message("Yes")
    NO = "no", Message("No")


class Concept(LabelledEnum):
    """What an efficient cost is of."""

    OM_FACTOR = "om_factor", Message("O&M factor")
    START = Manoeuvre.START.value, Manoeuvre.START.label
    HOT_START = Manoeuvre.HOT_START.value, Manoeuvre.HOT_START.label
    COLD_START = Manoeuvre.COLD_START.value, Manoeuvre.COLD_START.label
    BANKING = Manoeuvre.BANKING.value, Manoeuvre.BANKING.label
    STOP = Manoeuvre.STOP.value, Manoeuvre.STOP.label


class Series(LabelledEnum):
    LETTERS = "letters", Message("Notices")
    RECEIPTS = "receipts", Message("Receipts of filings")


_OTHER_NAMES: dict[type[LabelledEnum], dict[str, str]] = {
    Answer: {"yes": "si|x|true|verdadero|1", "no": "false|falso|0"},
    Party: {"agent": "generador|generadora|generator", "audit_firm": "auditora|firma auditora|auditor"},
    Role: {"administrator": "admin|administradora", "supervisor": "supervisora", "auditor": "auditora"},
    Technology: {
        "steam": "turbina de vapor|steam turbine|turbovapor|tv",
        "combined_cycle": "cc|ccgt",
        "gas_turbine": "turbogas|combustion turbine|tg",
        "engine": "motor|motores|combustion interna|internal combustion|mci",
    },
    FactorBasis: {
        "declared": "declarado",
        "agreed": "acordado",
        "fallback": "supletorio",
        "approved": "aprobado",
        "inherited": "heredado",
    },
    Manoeuvre: {"start": "arranque", "stop": "parada|paro", "banking": "embotellamiento"},
    Concept: {"om_factor": "o&m|oym|factor", "start": "arranque", "stop": "parada|paro", "banking": "embotellamiento"},
    Method: {"fifo": "peps", "moving_average": "promedio movil", "periodic_average": "promedio periodico"},
    FilingKind: {"annual": "anual|informe anual", "quarterly": "trimestral", "programme": "programa"},
}


def other_names(choices: type[LabelledEnum]) -> dict[str, LabelledEnum]:
    known = _OTHER_NAMES.get(choices, {})
    return {name: choices(code) for code, names in known.items() for name in names.split("|")}
