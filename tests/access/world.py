"""The demo with hostile text in its fields, and who may know what in it, worked out without the selectors."""

import re
from collections import Counter
from contextlib import suppress
from datetime import date
from functools import cache
from unittest import mock

from django.apps import apps
from django.contrib.auth.hashers import make_password
from django.core.exceptions import FieldDoesNotExist
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import F, Q, Value
from django.db.models.functions import Concat, Length
from django.utils.datastructures import MultiValueDict

from benchmarks.invented_market import workbook_of
from casework import triggers
from casework.models import Case, Event, Finding, Notice, Participant
from casework.services.cases import add_note
from casework.services.jobs import run_waiting_jobs
from casework.services.sweeps import run_sweeps
from casework.services.typed import keep_draft
from figures.messages import Message
from registry.models import Absence, CalendarOverride, EditionPeriod, Organisation, Plant, Unit, User
from registry.services.invitations import invite
from registry.services.records import keep
from registry.services.tokens import issue_token
from takeover.services.files import confirm_file, send_file

HOSTILE = "=1+1\"'><x-hostile>{{7*7}} "
INTERNAL_NOTE = "Nota-interna-del-operador"
NUMBER = re.compile(r"\b[A-Z][A-Z0-9-]*-20\d\d-\d{4}\b")
"""Of a case or a notice."""
_TYPED_FIELDS = {"description", "reason", "void_reason", "text", "supplier", "remarks", "location", "actor_name"}
_TYPED_NAMES = {
    "registry.Organisation": ("name", "short_name", "address", "city", "tax_id"),
    "casework.Notice": ("subject",),
    "casework.Finding": ("subject", "cell"),
    **dict.fromkeys(("registry.User", "registry.Plant", "registry.Invitation", "registry.Token"), ("name",)),
    **dict.fromkeys(("casework.Document", "evaluations.Tender"), ("name",)),
}
_PATHS_TO_AN_OWNER = (
    "case",
    "organisation",
    "owner",
    "agent",
    "filer",
    "person",
    "plant",
    "unit",
    "document",
    "version",
)


def build():
    """Make it from the demo, which is in the database already."""
    _add_what_the_demo_lacks()
    # A letter's number stands in for its PDF, which is slow to make.
    with mock.patch("casework.services.notices.signed_pdf", lambda notice: notice.number.encode()):
        run_sweeps()
        run_waiting_jobs(["default", "letters"])
    connection.check_constraints()
    triggers.lift()
    _make_texts_hostile()
    connection.check_constraints()
    triggers.install()
    for cached in (person, agents_in, secrets_from):
        cached.cache_clear()


def _add_what_the_demo_lacks():
    administrator = User.objects.get(role="administrator")
    User.objects.update(password=make_password("una clave cualquiera"))
    invite(administrator, "nueva@veedor.example", "Nueva", "administrator", None)
    keep(CalendarOverride(market="PA", day=date(2001, 1, 2), reason="Duelo"), administrator)
    keep(EditionPeriod(first_year=1990, edition="2012"), administrator)
    for plant in Plant.objects.all():
        plant.location = "Colón"
        keep(plant, administrator)
    _import_a_past(administrator)
    issue_token(User.objects.filter(role="agent").earliest("pk"), "ERP", 30)
    first, second = User.objects.filter(role__in=("analyst", "supervisor"), organisation__market="PA").order_by("pk")[
        :2
    ]
    keep(Absence(person=first, deputy=second, first_day=date(2001, 1, 1), last_day=date(2100, 1, 1)), first)
    for case in Case.objects.filter(procedure="annual_report"):
        typed = MultiValueDict({"subject": [HOSTILE], "text": [f"{HOSTILE}Borrador"]})
        keep_draft(case, "send_letter", case.organisation.people.earliest("pk"), typed)
        keep_draft(case, "send_letter", first, MultiValueDict({"subject": [HOSTILE], "text": [INTERNAL_NOTE]}))
    for case in Case.objects.all():
        add_note(case, User.objects.filter(role="analyst", organisation__market=case.market)[0], INTERNAL_NOTE)


def _import_a_past(administrator):
    """An old factor and curve for a unit of each agent, and someone who is yet to be invited."""
    sheets = {"factors": [], "curves": []}
    for unit in {it.plant.organisation: it for it in Unit.objects.filter(group=None)}.values():
        names = {"agent": unit.plant.organisation.short_name, "plant": unit.plant.name, "unit": unit.code}
        names["reference"] = f"{HOSTILE}Nota"
        sheets["factors"].append(names | {"year": 2001, "factor": 5})
        sheets["curves"].append(names | {"fuel": unit.fuel.name, "valid_from": date(2001, 1, 1), "c0": 1, "c1": 9})
    people = {"people": [{"email": "otra@veedor.example", "name": "Otra", "role": "administrator", "organisation": ""}]}
    for sender, content in ((administrator, people), (person("supervisor", "PA"), sheets)):
        sent = send_file(sender, SimpleUploadedFile("mercado.xlsx", workbook_of(content)))
        run_waiting_jobs(["default"])
        confirm_file(sent, sender, HOSTILE)
        run_waiting_jobs(["default"])


def _make_texts_hostile():
    for model in apps.get_models():
        for name in (*_TYPED_FIELDS, *_TYPED_NAMES.get(model._meta.label, ())):
            with suppress(FieldDoesNotExist):
                field = model._meta.get_field(name)
                if field.get_internal_type() in ("CharField", "TextField") and not field.choices:
                    room = (field.max_length or 10**6) - len(HOSTILE)
                    rows = model.objects.alias(length=Length(name)).filter(length__range=(1, room))
                    rows.update(**{name: Concat(Value(HOSTILE), F(name), output_field=field)})
    for model, name in ((Case, "title"), (Event, "summary"), (Finding, "message")):
        rows = list(model.objects.all())
        for row in rows:
            setattr(row, name, Message.verbatim(f"{HOSTILE}{getattr(row, name)}"))
        model.objects.bulk_update(rows, [name], 200)


@cache
def person(role, market=None, organisation=None):
    people = User.objects.filter(role=role).select_related("organisation").order_by("pk")
    return people.filter(Q(organisation=organisation) if organisation else Q(organisation__market=market)).first()


@cache
def agents_in(market):
    """Those with the most cases first."""
    cases = Counter(Case.objects.values_list("organisation", flat=True))
    agents = Organisation.objects.filter(market=market, kind="agent", people__isnull=False).distinct().order_by("pk")
    return sorted(agents, key=lambda agent: -cases[agent.pk])


def case_of(row):
    return row if isinstance(row, Case) else getattr(row, "case", None)


def owner_of(row):
    """The agent that a row belongs to, if it belongs to one."""
    if isinstance(row, Organisation):
        return row if row.kind == "agent" else None
    related = (getattr(row, name, None) for name in _PATHS_TO_AN_OWNER)
    return next(filter(None, (owner_of(other) for other in related if hasattr(other, "_meta"))), None)


def takes_part(organisation, case):
    return (
        case.organisation == organisation or Participant.objects.filter(case=case, organisation=organisation).exists()
    )


@cache
def secrets_from(organisation):
    """The numbers of the cases and notices, and the other words, that must never reach this organisation."""
    foreign = Organisation.objects.exclude(market=organisation.market)
    if organisation.kind == "operator":
        cases, notices = Case.objects.filter(organisation__in=foreign), Notice.objects.filter(sender__in=foreign)
        return _numbers(cases, notices), _names(foreign)
    cases = Case.objects.exclude(organisation=organisation).exclude(participants__organisation=organisation)
    cases = cases.filter(tender__published_at=None)  # A call for tenders is public.
    notices = Notice.objects.exclude(sender=organisation).exclude(recipients__organisation=organisation)
    others = Organisation.objects.filter(kind="agent").exclude(pk=organisation.pk)
    if organisation.kind == "audit_firm":
        others = others.exclude(cases__participants__organisation=organisation)
    strangers = foreign if organisation.kind == "regulator" else [*foreign, *others]
    # An escalation tells the regulator which other cases its fallback was chosen from.
    escalations = Notice.objects.filter(kind="escalation", recipients__organisation=organisation)
    cited = set(NUMBER.findall(" ".join(escalations.values_list("body", flat=True))))
    return _numbers(cases, notices) - cited, {INTERNAL_NOTE, *_names(strangers)}


def _numbers(*querysets):
    return {number for rows in querysets for number in rows.values_list("number", flat=True)}


def _names(organisations):
    names = [organisation.name for organisation in organisations]
    names += Plant.objects.filter(organisation__in=organisations).values_list("name", flat=True)
    names += User.objects.filter(organisation__in=organisations).values_list("email", flat=True)
    return {name.removeprefix(HOSTILE) for name in names}


def leaks_to(organisation, text):
    numbers, words = secrets_from(organisation)
    return sorted((set(NUMBER.findall(text)) & numbers) | {word for word in words if word in text})
