"""RTS-GMLC's 72 units, from an empty installation to the published week."""

import re
from decimal import Decimal

import numpy as np
from playwright.sync_api import expect

from benchmarks.invented_market import workbook_of
from portal.locale import today
from tests import rts_gmlc
from tests.browser.founding import PASSWORD
from tests.browser.steps import a_file, act, choose_from_menu, fill, press, send, serious_violations, submit


def invitation_links():
    from registry.models import Invitation

    return {it.organisation.short_name: (it.link, it.email) for it in Invitation.objects.all()}


def published():
    from declarations.models import PublishedCost

    lines = (row.costs for row in PublishedCost.objects.all())
    return {
        line.line.unit: (
            (line.manoeuvres.get("cold_start") or line.manoeuvres["start"]).value,
            [(point.mw, point.hourly_cost) for point in line.points],
        )
        for line in lines
    }


def least_squares(points):
    """The curve that the methodology proposes, worked out with NumPy on the published costs themselves."""
    loads, costs = (np.array(column, dtype=float) for column in zip(*points, strict=True))
    fits = []
    for degree in (1, 2):
        curve = np.polynomial.Polynomial.fit(loads, costs, degree)
        error = np.sqrt(((curve(loads) - costs) ** 2).sum() / (len(loads) - degree - 1))
        if curve.deriv()(loads).min() > 0 and curve.deriv(2)(loads).min() >= 0:
            fits.append((error, curve(loads)))
    return min(fits, key=lambda fit: fit[0])[1]


def test_a_running_market_is_moved_in_and_its_first_week_published(stack, page_of, outside_data):
    workbook = a_file("rts-gmlc.xlsx", workbook_of(rts_gmlc.workbook_sheets(outside_data, today())))
    administrator = page_of(None)
    administrator.goto("/")
    send(administrator, login="administracion@veedor.example", password=re.search(r"password (\w+)", stack.log)[1])
    act(administrator, "Importar un mercado en marcha", file=workbook)
    submit(administrator, "Confirmar la importación")
    press(administrator, "Invitar a las personas importadas (5)")
    submit(administrator)

    pages = {}
    for name, (link, email) in stack.call(invitation_links).items():
        if name != "ASEP":
            pages[name] = page = page_of(None)
            page.goto(link)
            send(page, password=PASSWORD, repeated=PASSWORD)
            if "/accounts/login/" in page.url:
                send(page, login=email, password=PASSWORD)
    supervisor = pages["CND"]
    press(supervisor, "Qué falta para publicar")
    expect(supervisor.get_by_role("link", name="Ninguna unidad está en servicio esa semana")).to_be_visible()
    act(supervisor, "Importar un mercado en marcha", file=workbook)
    fill(supervisor, reason="RTS-GMLC no tiene costos de O&M.")
    assert serious_violations(supervisor) == []
    submit(supervisor, "Confirmar la importación")
    press(supervisor, "Ver qué falta todavía")
    expect(supervisor.get_by_role("status")).to_contain_text("El registro está completo")
    assert serious_violations(supervisor) == []

    for agent in (pages[name] for name in rts_gmlc.AGENTS):
        choose_from_menu(agent, "Declaraciones semanales")
        act(agent, "Declarar una semana")
        press(agent, "Presentar la declaración")
        if agent.locator("[name=insist]").count():
            fill(agent, insist="Son los datos de RTS-GMLC.")
        submit(agent)
        expect(agent.locator("#case-state")).to_have_text("Declaración presentada")
    supervisor.reload()
    press(supervisor, "Ver los costos de la semana")
    act(supervisor, "Publicar la semana", insist="Son los datos de RTS-GMLC.")
    expect(supervisor.get_by_text("Costos publicados").first).to_be_visible()

    ours, theirs = stack.call(published), rts_gmlc.published_costs(outside_data)
    assert (len(ours), ours.keys()) == (72, theirs.keys())
    gaps = {}
    for code, (start, points) in theirs.items():
        assert abs(ours[code][0] - start) < Decimal("0.01")
        costs = [float(cost) for _mw, cost in ours[code][1]]
        assert np.allclose(costs, least_squares(points), rtol=1e-4), code
        gaps |= {(code, mw): abs(cost / float(it) - 1) for cost, (mw, it) in zip(costs, points, strict=True)}
    worst = max(gaps, key=gaps.get)
    print(f"Median gap {np.median(list(gaps.values())):.3%}, largest {gaps[worst]:.3%} at {worst}")
    assert gaps[worst] < 0.03
