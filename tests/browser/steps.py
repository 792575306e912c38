"""What people do on a page."""

from axe_playwright_python.sync_playwright import Axe

from tests.pdfs import pdf_text

CHECK = "Revise antes de confirmar"


def press(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).first.click()


def choose_from_menu(page, name):
    page.goto("/")
    page.get_by_role("navigation", name="Menú").get_by_role("link", name=name, exact=True).click()


def submit(page, name=None):
    """With no name, the page's main button. A check page that follows is confirmed."""
    buttons = page.get_by_role("button", name=name, exact=True) if name else page.locator("main button.primary")
    buttons.first.click()
    page.wait_for_load_state()
    if page.title().startswith(CHECK):
        page.locator("main button.primary").click()


def fill(page, **values):
    """By each field's name. A list is chosen from by its value or its label."""
    for name, value in values.items():
        field = page.get_by_role("main").locator(f'[name="{name}"]').first
        if isinstance(value, dict | list):
            field.set_input_files(value)
        elif field.evaluate("it => it.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(str(value))


def send(page, **values):
    fill(page, **values)
    submit(page)


def act(page, name, /, **values):
    """From a page that offers it."""
    press(page, name)
    send(page, **values)


def open_notice(page, subject):
    choose_from_menu(page, "Notas")
    page.get_by_role("row", name=subject).get_by_role("link").first.click()


def pdf_of(page, subject):
    open_notice(page, subject)
    return pdf_text(download(page, "Descargar el PDF"))


def a_file(name, content=b"Un documento."):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).first.click()
    return started.value.path().read_bytes()


# Rules that can only find lesser faults are not run, and the answer is cut down in the page: both are slow.
_SERIOUS_VIOLATIONS = """async () => {
    const isSerious = it => ["serious", "critical"].includes(it.impact);
    const lesser = axe._audit.rules.filter(it => it.impact && !isSerious(it)).map(it => [it.id, {enabled: false}]);
    const options = {rules: Object.fromEntries(lesser), resultTypes: ["violations"], selectors: false};
    return (await axe.run(options)).violations.filter(isSerious)
        .map(it => `${it.id}: ${it.nodes[0].html.slice(0, 120)}`);
}"""


def serious_violations(page):
    page.evaluate(Axe().axe_script)
    return page.evaluate(_SERIOUS_VIOLATIONS)
