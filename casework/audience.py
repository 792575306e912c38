"""Which parties to a case may see an event or a document. The case itself must be theirs to see too."""

from registry.roles import Party


def audience_of(*parties: str) -> str:
    return ",".join(sorted(set(parties)))


INTERNAL = audience_of(Party.OPERATOR)
AGENT_ONLY = audience_of(Party.AGENT)
SHARED = audience_of(Party.OPERATOR, Party.AGENT, Party.AUDIT_FIRM)
ALL_PARTIES = audience_of(*Party)


HELD = "held"
"""Of a file that waits with a form, and that only its owner sees."""
