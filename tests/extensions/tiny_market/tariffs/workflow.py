from casework.forms import ActForm
from casework.procedure import Act, Procedure, register
from casework.services.notices import Letter
from casework.services.versions import submit_version
from figures.markets import Market
from figures.messages import Message
from portal.inputs import NumberField
from registry.roles import AGENTS, Party
from tariffs.rules import tariff_of
from tariffs.states import State


class PriceForm(ActForm):
    price = NumberField(label="Precio")


def file(step, price):
    content = {"price": price, "tariff": tariff_of(price)}
    submit_version(step, content)
    step.send(Letter("tariffs/receipt.html", "Constancia de la tarifa", [step.case.organisation], content))


FILE = Act("file", Message("File"), Message("Filed"), [State.DRAFT], [State.FILED], AGENTS, file, PriceForm)
register(Procedure("tariff", Message.verbatim("Tarifa"), Market.URUGUAY, State, {State.DRAFT: Party.AGENT}, [FILE]))
