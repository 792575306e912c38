"""Sending a page's form as a browser would."""

from html.parser import HTMLParser

from django.test import Client


class _HiddenFields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.fields = {}
        self.feed(html[html.index("<main") :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") == "hidden":
            self.fields.setdefault(given["name"], []).append(given.get("value") or "")


def hidden_fields(page):
    return _HiddenFields(page.text).fields


def is_a_check(page):
    return page.status_code == 200 and "casework/check.html" in [template.name for template in page.templates]


def confirm(client, page, **typed):
    """Press the main button of a page that was shown, with whatever is typed into it."""
    address = f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}"
    return Client.post(client, address, hidden_fields(page) | typed)


class ConfirmingClient(Client):
    """Confirms each check page that asks nothing, as someone does who finds it in order."""

    def post(self, path, data=None, *args, **kwargs):
        page = super().post(path, data, *args, **kwargs)
        if is_a_check(page) and not page.context["queries"]:
            return super().post(path, hidden_fields(page), *args, **kwargs)
        return page
