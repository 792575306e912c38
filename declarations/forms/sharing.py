"""The form with which an agent declares the key for the costs that its units share."""

from calendar import isleap
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from declarations.forms.drafts import DraftForm
from declarations.models import UnitReport
from declarations.rules.ledger import ZERO
from declarations.rules.sharing import Key
from figures.messages import Message
from portal.fields import choices_of
from portal.inputs import cell_field
from registry.models import Unit


class SharingForm(DraftForm):
    keyed_fields = {"weight": "Each unit's hours run or percentage, by its id. Only for those two keys."}

    key = forms.ChoiceField(label=_("Split them by"), choices=choices_of(Key), widget=forms.RadioSelect)

    def prepare(self) -> None:
        self.initial.setdefault("key", self.draft.backing.sharing_key)
        for unit in self.units:
            label = f"{unit.name}: {_('Hours or percentage')}"
            field = cell_field(label, unit.sharing_weight, max_value=10**6, max_digits=30, decimal_places=None)
            self.add_keyed("weight", [(str(unit.unit_id), field)])

    def rows(self) -> Iterator[tuple[UnitReport, Decimal | None, forms.BoundField]]:
        for unit in self.units:
            yield unit, unit.calculation.mwh if unit.generation else None, self[f"weight.{unit.unit_id}"]

    def weights(self) -> dict[int, Decimal | None]:
        return {int(unit): weight for unit, weight in self.cleaned_data["weight"].items()}

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.errors or not (key := Key(data["key"])).is_typed:
            return data
        typed, sharing = self.weights(), [unit for unit in self.units if unit.shared] or self.units
        for unit in sharing:
            weight, hours = typed[unit.unit_id], 24 * (365 + isleap(unit.year))
            if weight is None:
                self.add_error(f"weight.{unit.unit_id}", _("Give a value, or 0 if the unit bears none."))
            elif key is Key.HOURS and weight > hours:
                self.add_error(f"weight.{unit.unit_id}", _("The year has only %(hours)s hours.") % {"hours": hours})
        if not self.errors and (fault := _fault(key, {it.unit_id: typed[it.unit_id] or ZERO for it in sharing})):
            self.add_error(None, str(fault))
        return data


def _fault(key: Key, weights: Mapping[int, Decimal]) -> Message | None:
    if key is Key.HOURS:
        return None if any(weights.values()) else Message("No unit has run, so the hours cannot split anything.")
    by_plant: dict[int, Decimal] = defaultdict(Decimal)
    for unit, plant in Unit.objects.filter(pk__in=weights).values_list("pk", "plant"):
        by_plant[plant] += weights[unit]
    if (total := sum(weights.values())) == 100 or set(by_plant.values()) == {100}:
        return None
    return Message("The percentages add up to {total}, not to 100.", total=total)
