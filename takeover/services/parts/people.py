"""Organisations and their people."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db.models import Model, Q

from figures.markets import Market
from figures.messages import Message
from registry.models import Organisation, User
from registry.roles import ADMINISTRATORS, PARTY_OF_ROLE, Party, Role
from registry.services.people import keep_person
from registry.services.seats import add_seat
from sheets.values.cells import compact
from takeover.formats.choices import Answer
from takeover.formats.registry_sheets import ORGANISATIONS, PEOPLE
from takeover.formats.workbook import Line
from takeover.services.parts.base import Item
from takeover.services.parts.registered import Registered

_TEXTS = ("name", "short_name", "tax_id", "address", "city", "email")
_ONLY_FOR = {"is_self_generator": Party.AGENT, "is_recognised": Party.AUDIT_FIRM}


class Organisations(Registered):
    form, roles, main_column = ORGANISATIONS, ADMINISTRATORS, "name"

    def identify(self, line: Line) -> Item:
        key, known = self.name_in(line, "short_name"), self.names.organisations
        return Item((key,), {"short_name": line["short_name"]}, row=known.get(key) or known.get(compact(line["name"])))

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        for key, kind in _ONLY_FOR.items():
            if line[key] is Answer.YES and line["kind"] is not kind:
                raise line.error(key, Message("This is only for the kind “{kind}”.", kind=kind))
        return line.given(*_TEXTS, "kind", *_ONLY_FOR)

    def held(self) -> Iterator[Item]:
        for row in Organisation.objects.filter(market=Market.PANAMA):
            values = {key: getattr(row, key) for key in _TEXTS} | {"kind": Party(row.kind)}
            values |= {key: Answer.YES if getattr(row, key) else Answer.NO for key in _ONLY_FOR}
            yield Item((compact(row.short_name),), {"short_name": row.short_name}, values=values, row=row)

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        kind = item.values["kind"]
        if held and held.values["kind"] != kind and self._is_in_use(held.row):
            return Message("{name} is registered as “{kind}”.", name=held.row.name, kind=held.values["kind"])
        for key in ("name", "short_name"):
            if (other := self._taken.get(compact(item.values[key]))) and other != item.row:
                return Message("“{name}” is already a name of {other}.", name=item.values[key], other=other.name)
        others = Organisation.objects.filter(market=Market.PANAMA, kind=kind).exclude(pk=held.row.pk if held else 0)
        if kind in (Party.OPERATOR, Party.REGULATOR) and (other := others.first()):
            return Message(
                "A market has one of the kind “{kind}”, and here it is {name}.", kind=kind, name=other.short_name
            )
        return None

    def review(self, item: Item, held: Item | None) -> None:
        if item.values["kind"] is Party.AUDIT_FIRM and item.values.get("is_recognised") is None:
            message = Message("The file does not say that this firm is recognised, so it cannot back a report yet.")
            self.warn(item, "kind", "firm_not_recognised", message)

    def store(self, item: Item, reason: str) -> Model:
        values = {key: item.values.get(key) or "" for key in (*_TEXTS, "kind")}
        values |= {key: item.values.get(key) is Answer.YES for key in _ONLY_FOR}
        row = item.row or Organisation(market=Market.PANAMA)
        self.keep(item, row, reason, **values)
        self._taken |= dict.fromkeys((compact(row.name), compact(row.short_name)), row)
        return row

    @cached_property
    def _taken(self) -> dict[str, Organisation]:
        rows = Organisation.objects.filter(market=Market.PANAMA)
        return {compact(name): row for row in rows for name in (row.name, row.short_name)}

    def _is_in_use(self, row: Organisation) -> bool:
        return row.kind == Party.OPERATOR or row.people.exists() or row.plants.exists() or row.cases.exists()


class People(Registered):
    form, roles, main_column = PEOPLE, ADMINISTRATORS, "email"

    def identify(self, line: Line) -> Item:
        organisation = self.names.organisation(line, "organisation") if line["organisation"] else None
        return self._item(line["email"].lower(), organisation)

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        organisation = item.subject["organisation"]
        if PARTY_OF_ROLE.get(line["role"]) != (organisation.kind if organisation else None):
            if organisation is None:
                raise line.error("organisation", Message("Only an administrator has no organisation."))
            fitting = [role for role, party in PARTY_OF_ROLE.items() if party == organisation.kind]
            raise line.error("role", Message("With this organisation, the role must be: {roles}.", roles=fitting))
        return line.given("name", "role")

    def held(self) -> Iterator[Item]:
        people = User.objects.filter(Q(organisation=None) | Q(organisation__market=Market.PANAMA))
        for person in people.select_related("organisation", "principal").order_by("pk"):
            item = self._item(person.address.lower(), person.organisation)
            item.values, item.row = {"name": person.name, "role": Role(person.role)}, person
            yield item

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        return super().rows_of(held) if held.row.is_active else iter(())

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if held and held.row.has_joined and held.values["role"] != item.values["role"]:
            return Message("{name} has joined, so their role is changed on their own page.", name=held.row.name)
        account = None if held else self._account(item)
        if account and not account.role == item.values["role"] == Role.AGENT:
            return Message("A person with this address is already registered.")
        return None

    def store(self, item: Item, reason: str) -> Model:
        actor, organisation = self.batch.actor, item.subject["organisation"]
        if item.row is None and (account := self._account(item)):
            self.warn(item, "organisation", "second_agent", Message("This person also works for another agent."))
            return add_seat(account, organisation, actor)
        if item.row is None:
            person = User(organisation=organisation, awaits_invitation=True)
            person.set_unusable_password()
            return self.keep(item, person, reason, email=item.names["email"], **item.values)
        account = item.row.account
        account.name, account.role = item.values["name"], item.values["role"]
        self.validate(item, account, "name")
        keep_person(account, actor, reason)
        return item.row

    def _account(self, item: Item) -> User | None:
        return User.objects.filter(email=item.names["email"]).first()

    def _item(self, email: str, organisation: Organisation | None) -> Item:
        names = {"email": email, "organisation": organisation.short_name if organisation else ""}
        return Item((email, organisation.pk if organisation else None), names, {"organisation": organisation})
