from casework.services.cases import open_case
from figures.markets import Market
from figures.messages import Message
from registry.roles import Party, Role


def load(cast):
    operator = cast.organisation(Market.URUGUAY, Party.OPERATOR, "Operador Ficticio", "OF")
    cast.person(operator, Role.SUPERVISOR, featured=True)
    agent = cast.organisation(Market.URUGUAY, Party.AGENT, "Generadora Ficticia del Sur", "Sur")
    open_case("tariff", agent, Message.verbatim("Tarifa del año"), cast.person(agent, Role.AGENT, featured=True))
