"""Storing a day's result."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from figures.numbers import plain
from surveillance.formats.results import result_json
from surveillance.formats.snapshot import inputs_json
from surveillance.models import Agent, ControlDeclaration, DayRun, ResourceResult, RunRequest, Standing
from surveillance.rules.control import ControlGraph
from surveillance.rules.day import DayResult
from surveillance.rules.names import name_key
from surveillance.selectors.stored_inputs import files_behind
from surveillance.services.policy import lock_policy
from surveillance.services.registers import agents_named

Verdict = ResourceResult.Verdict


def store_result(request: RunRequest, result: DayResult) -> DayRun:
    stored, inputs = result_json(result), inputs_json(result.inputs, result.supply.names)
    inputs["files"] = files_behind(result.day, inputs)
    totals = {key: stored[key] for key in ("demand", "availability", "parameters")}
    totals["warnings"] = [{"code": one.code, "message": one.message.to_json()} for one in result.findings]
    with transaction.atomic():
        lock_policy()
        if repeated := request.runs.filter(day=result.day).first():
            return repeated
        last = DayRun.objects.filter(day=result.day).aggregate(last=Max("number"))["last"] or 0
        run = DayRun.objects.create(
            day=result.day,
            number=None if request.scenario else last + 1,
            request=request,
            created_at=timezone.now(),
            outcome=result.outcome,
            provisional=result.provisional,
            pivotal_count=sum(bool(company.pivotal_hours) for company in result.dominance),
            failed_count=len({one.price.resource for one in result.conduct.comparisons if one.failed}),
            not_tested_count=len(result.conduct.not_tested),
            totals=totals,
            references=stored["references"],
            inputs=inputs,
        )
        agents = agents_named(result.inputs.offers.agents)
        standings = Standing.objects.bulk_create(_standings(run, result, agents))
        _admit_readers(ResourceResult.objects.bulk_create(_results(run, result, agents)), standings)
    return run


def _standings(run: DayRun, result: DayResult, agents: Mapping[str, Agent]) -> Iterator[Standing]:
    verified = ControlGraph((one.to_control() for one in ControlDeclaration.objects.exclude(verified_by=None)), run.day)
    for company in result.dominance:
        key = name_key(company.name)
        yield Standing(
            run=run,
            name=company.name,
            key=key,
            agent=agents.get(key),
            ior=[plain(value) for value in company.ior],
            controlled=[plain(value) for value in company.controlled],
            pivotal_hours=list(company.pivotal_hours),
            pivotal_count=len(company.pivotal_hours),
            lowest=float(min(company.ior)),
            resources=sorted(company.resources),
            disclosed=sorted(result.supply.resources_within(verified.reach(key))),
        )


def _results(run: DayRun, result: DayResult, agents: Mapping[str, Agent]) -> Iterator[ResourceResult]:
    representatives = {key: agent for agent, keys in result.supply.represented.items() for key in keys}
    pivotal = [company for company in result.dominance if company.pivotal_hours]

    def row(name: str, agent: str = "", **fields: Any) -> ResourceResult:
        key = name_key(name)
        controllers = [company.name for company in pivotal if key in company.resources]
        representative = agents[name_key(agent) if agent else representatives[key]]
        return ResourceResult(run=run, key=key, name=name, agent=representative, pivotal=controllers, **fields)

    for price, grouped in groupby(result.conduct.comparisons, lambda comparison: comparison.price):
        hours = list(grouped)
        strictest = min(hours, key=lambda one: one.limit).reference
        yield row(
            price.resource,
            price.agent,
            configuration=price.configuration,
            verdict=Verdict.FAILED if any(one.failed for one in hours) else Verdict.PASSED,
            provisional=strictest.provisional,
            offer=price.value,
            hours=[
                {
                    "hour": one.hour,
                    "reference": plain(one.limit),
                    "failed": one.failed,
                    "reference_key": one.reference.key,
                }
                for one in hours
            ],
            basis=strictest.basis,
        )
    for resource, reason in result.conduct.not_tested:
        yield row(resource, verdict=Verdict.NOT_TESTED, basis=reason)


def _admit_readers(results: list[ResourceResult], standings: list[Standing]) -> None:
    reader = ResourceResult.readers.through
    reader.objects.bulk_create(
        reader(resourceresult_id=result.pk, agent_id=standing.agent_id)
        for result in results
        for standing in standings
        if standing.agent_id and result.key in standing.disclosed
    )
