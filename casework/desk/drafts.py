"""Reading an act's draft as it would go out."""

from dataclasses import dataclass

from django.utils.datastructures import MultiValueDict

from casework.forms import ActForm
from casework.models import ActDraft, Case
from casework.services import acts
from casework.services.typed import with_held_files
from portal.errors import RefusedError
from portal.forms import AsidesForm
from portal.rehearsal import Asides, Rehearsal, rehearsing, saying
from registry.models import User
from sheets import ReadError


@dataclass(frozen=True)
class Reading:
    rehearsal: Rehearsal | None
    faults: list[str]
    """Why it could not go as it stands."""


def read_draft(draft: ActDraft, reader: User) -> Reading:
    """Rehearse it in its author's name, since a colleague may lack the role to do it."""
    case, typed = Case.objects.get(pk=draft.case_id), MultiValueDict(draft.typed)
    try:
        acts.check(case, draft.act, draft.author)
        files = with_held_files(typed, MultiValueDict(), draft.author)
        form, said = (draft.act.form or ActForm)(typed, files, case=case, viewer=draft.author), AsidesForm(typed)
        if not (form.is_valid() and said.is_valid()):
            return Reading(None, [f"{it.label}: {error}" for one in (form, said) for it in one for error in it.errors])
        with saying(Asides(**said.cleaned_data)), rehearsing(reader) as rehearsal:
            acts.perform(case, draft.name, draft.author, form.cleaned_data)
    except (RefusedError, ReadError) as refusal:
        return Reading(None, str(refusal).splitlines())
    return Reading(rehearsal, [])
