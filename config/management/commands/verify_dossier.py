import json
import logging
import zlib
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management import BaseCommand, CommandParser

from casework import chain
from casework.evidence.certificates import Certificate
from casework.evidence.checks import Break
from casework.evidence.dossier import MANIFEST, NotADossierError, Verdict, verify
from figures.apps import declared_apps
from figures.messages import DEFAULT_LANGUAGE, LANGUAGES, Message, follow_language

# What a damaged archive raises, or one that was signed but not written by Veedor.
_UNREADABLE = (OSError, BadZipFile, zlib.error, EOFError, RuntimeError, LookupError, TypeError, ValueError)


def load_recomputations() -> None:
    for name, app in declared_apps().items():
        if app.recomputation:
            import_module(f"{name}.{app.recomputation}")


class Command(BaseCommand):
    help = "Check a case's dossier with no database, and compute its figures again. Exits with 1 unless all holds."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")
        parser.add_argument(
            "--certificate", action="append", default=[], help="the operator's; any other signer fails. Repeatable."
        )
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        parser.add_argument("--language", choices=LANGUAGES, default=DEFAULT_LANGUAGE, help="of the messages")

    def handle(self, *args: Any, file: str, certificate: list[str], **options: Any) -> None:
        follow_language(lambda: options["language"])
        logging.getLogger("pyhanko").setLevel(logging.CRITICAL)
        load_recomputations()
        trusted = [self._certificate(path) for path in certificate]
        try:
            with ZipFile(file) as archive:
                verdict = verify(archive)
        except (NotADossierError, *_UNREADABLE) as error:
            self.stderr.write(str(Message("{file} is not a readable dossier: {cause}", file=file, cause=error)))
            raise SystemExit(1) from None
        if trusted:
            strangers = [place for place, signer in verdict.signers.items() if signer not in trusted]
            verdict.breaks += [Break(place, Message("Another certificate signed it.")) for place in strangers]
        if options["json"]:
            self.stdout.write(json.dumps(_as_json(verdict, bool(trusted))))
        else:
            self.stdout.write("\n".join(map(str, _lines(verdict, bool(trusted)))))
        if verdict.breaks:
            self.stderr.write("\n".join(map(str, verdict.breaks)))
            raise SystemExit(1)

    def _certificate(self, path: str) -> Certificate:
        try:
            return Certificate.from_bytes(Path(path).read_bytes())
        except (OSError, ValueError):
            self.stderr.write(str(Message("{file} is not a readable certificate.", file=path)))
            raise SystemExit(1) from None


def _as_json(verdict: Verdict, is_signer_checked: bool) -> Any:
    signer = verdict.signers.get(MANIFEST)
    report = {
        "intact": not verdict.breaks,
        "case": verdict.case.get("number"),
        "signer": signer and {"name": signer.name, "sha256": signer.fingerprint, "checked": is_signer_checked},
        **verdict.counts,
        "figures": [{"version": place, **vars(it), "agrees": it.agrees} for place, it in verdict.comparisons],
        "not_recomputed": [{"version": place, "reason": str(reason)} for place, reason in verdict.not_recomputed],
        "breaks": [{"place": broken.place, "message": str(broken.message)} for broken in verdict.breaks],
    }
    return chain.as_json(report)


def _lines(verdict: Verdict, is_signer_checked: bool) -> Iterator[Message | str]:
    if verdict.case:
        yield Message("Case {number}, {agent}", number=verdict.case["number"], agent=verdict.case["organisation"])
    for signer in dict.fromkeys(verdict.signers.values()):
        yield Message("Signed by: {name} (SHA-256 {fingerprint})", name=signer.name, fingerprint=signer.fingerprint)
    if verdict.signers and not is_signer_checked:
        yield Message("Compare that fingerprint with the operator's, or give its certificate with --certificate.")
    if verdict.counts:
        yield Message(
            "Events: {events} ({withheld_events} withheld). Versions: {versions}. Notices: {notices}. "
            "Files: {documents}.",
            **verdict.counts,
        )
    for place, comparison in verdict.comparisons:
        value = chain.canonical(comparison.recomputed).strip('"')
        yield f"  {'=' if comparison.agrees else '≠'} {place}, {comparison.name}: {value[:60]}{'…' * (len(value) > 60)}"
    for place, reason in verdict.not_recomputed:
        yield Message("Not recomputed, {place}: {reason}", place=place, reason=reason)
    if verdict.breaks:
        yield Message("The dossier does NOT hold.")
    else:
        yield Message("The dossier is intact. Figures recomputed: {count}.", count=len(verdict.comparisons))
