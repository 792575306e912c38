"""What an organisation has told the reader, kept for its next files."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from casework.models import RememberedOptions
from registry.models import Organisation
from sheets import Options

_MOST_LAYOUTS = 50


class Memory:
    """That of one organisation about one kind of file. An administrator's answers are not kept."""

    def __init__(self, organisation: Organisation | None, importer: str) -> None:
        self._key: dict[str, Any] = {"organisation": organisation, "importer": importer}
        self._stored = RememberedOptions.objects.filter(**self._key).first() or RememberedOptions()

    @property
    def options(self) -> Options:
        return Options.from_json(self._stored.options)

    @property
    def layouts(self) -> dict[str, Options]:
        return {signature: Options.from_json(stored) for signature, stored in self._stored.layouts.items()}

    def keep(self, options: Options, signatures: Iterable[str]) -> None:
        own = dict.fromkeys(signatures, options.of_layout().to_json())
        layouts = [*(pair for pair in self._stored.layouts.items() if pair[0] not in own), *own.items()]
        kept = {
            "options": self.options.overridden_by(replace(options, answers={})).to_json(),
            "layouts": {signature: stored for signature, stored in layouts[-_MOST_LAYOUTS:] if stored},
        }
        if any(kept.values()) and self._key["organisation"]:
            RememberedOptions.objects.update_or_create(**self._key, defaults=kept)

    def forget(self) -> None:
        RememberedOptions.objects.filter(**self._key).delete()
