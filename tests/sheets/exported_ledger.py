"""One random ledger, in each layout in which accounting systems export. Nothing here uses the reader."""

import csv
import html
import io
import random
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

import xlsxwriter

from tests.sheets.containers import ODD_CONTAINERS

# An engine's eligible accounts are 550.1, 553 and 555.
ELIGIBLE = {"550.1": "Lubricantes", "553": "Mantenimiento de equipos", "555": "Energía comprada"}
ACCOUNTS = {**ELIGIBLE, "546": "Supervisión", "547": "Combustible"}
TEXTS = ["Aceite", "Filtro de aire", "Juntas, pernos y tuercas", "Inspección de 6000 horas", "Válvulas & asientos"]
MONTHS = ["Ene", "Feb", "Mar", "Abr", "May", "Jun", "Jul", "Ago", "Sep", "Oct", "Nov", "Dic"]
WORDS = {
    "es": "Fecha|Cuenta|Descripción|Monto|Debe|Haber|Saldo|Saldo inicial|Total cuenta|Total general|Página|Período",
    "en": "Date|Account|Description|Amount|Debit|Credit|Balance|Beginning Balance|Total for|Grand Total|Page|Period",
}
KEYS = ("date", "account", "text", "amount", "debit", "credit", "balance", "opening", "sum", "total", "page", "period")
TITLES = [["Compañía de Ejemplo, S.A."], ["Libro mayor del 01/01/2025 al 31/12/2025"], []]


class Line(NamedTuple):
    day: date
    account: str
    text: str
    amount: Decimal


def sum_of(lines):
    return sum((line.amount for line in lines), Decimal(0))


class ExportedLedger:
    """Each public method gives the file's bytes in one layout."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.random.choice
        accounts = sorted({"553", *self.random.sample(sorted(ACCOUNTS), pick([2, 3, 5]))})
        self.lines = [line for account in accounts for line in self._lines_of(account)]
        self.eligible = sum_of(line for line in self.lines if line.account in ELIGIBLE)
        self.excluded = sum_of(self.lines) - self.eligible
        self.words = dict(zip(KEYS, pick(list(WORDS.values())).split("|"), strict=True))
        self.marks = pick([",.", ".,"])
        self.negative = pick(["-{}", "({})", "{}-"])
        self.date_style = pick(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"])
        self.money = pick([["amount"], ["debit", "credit"]])

    def _lines_of(self, account):
        """Days past the 12th and cents that are never zero leave no question to ask. Each account has a credit."""
        pick, between = self.random.choice, self.random.randint
        debits = [between(1000, 99_999) * 100 + between(1, 99) for _ in range(pick([1, 2, 6]))]
        for cents in [*debits, -(between(10, 900) * 100 + between(1, 99))]:
            yield Line(date(2025, between(1, 12), between(13, 28)), account, pick(TEXTS), Decimal(cents) / 100)

    def tidy(self):
        return self._csv(self._table(["date", "account", "text", "amount"]))

    def debit_and_credit(self):
        return self._saved(self._table(["date", "account", "text", "debit", "credit"]))

    def account_headings(self):
        return self._saved(self._under_headings())

    def group_rows_with_sums(self):
        keys = ["account", "date", "text", *self.money]
        rows = [*TITLES, self._headers(keys)]
        for account, lines in self._by_account():
            rows.append(self._sum(keys, lines, account=f"{account} {ACCOUNTS[account]}"))
            rows += [self._row(keys, line, account="") for line in lines]
        return self._saved([*rows, self._sum(keys, self.lines, account=self.words["total"])])

    def pages_and_rules(self):
        return self._saved(self._in_pages(self._table()))

    def letter_spaced_headers(self):
        headers, *rows = self._table()
        return self.random.choice([self._saved, self._printed])([[" ".join(one.upper()) for one in headers], *rows])

    def periods(self):
        keys = ["period", "account", "text", *self.money]
        style = self.random.choice(["{0:%Y-%m}", "{0:%m/%Y}", "{0:%Y%m}", "{1}-{0:%Y}", "{0:%Y}/0{0:%m}"])
        rows = [self._row(keys, one, period=style.format(one.day, MONTHS[one.day.month - 1])) for one in self.lines]
        return self._saved([self._headers(keys), *rows])

    def months_across(self):
        def row(label, lines):
            months = [[line for line in lines if line.day.month == month] for month in range(1, 13)]
            return [label, *(sum_of(month) if month else "" for month in months), sum_of(lines)]

        rows = [row(account, lines) for account, lines in self._by_account()]
        return self._saved([*TITLES, [self.words["account"], *MONTHS, "Total"], *rows, row("Total", self.lines)])

    def segmented_codes(self):
        style = self.random.choice(["{}-01-000", "{}.02", "01-{}-000"])
        return self._recoded(style.format)

    def padded_codes(self):
        return self._recoded(lambda account: account.zfill(10))

    def continuing_sheets(self):
        headers, *rows = self._table()
        half, again = len(rows) // 2, self.random.choice([[headers], []])
        names = self.random.choice([("Mayor", "Mayor (2)"), ("Hoja1", "Hoja2"), ("Page 1", "Page 2")])
        return self._xlsx({names[0]: [headers, *rows[:half]], names[1]: [*again, *rows[half:]]})

    def fixed_width(self):
        return self._printed(self._in_pages(self._table()))

    def fixed_width_under_headings(self):
        return self._printed(self._under_headings())

    def framed_list(self):
        lines = self._aligned(self._table(), "|")
        rule = "-" * (len(lines[0]) + 2)
        return "\r\n".join([rule, f"|{lines[0]}|", f"|{rule[2:]}|", *(f"|{one}|" for one in lines[1:]), rule]).encode()

    def web_page(self):
        rows = self.random.choice([self._table, self._under_headings])()
        cells = ("".join(f"<td>{html.escape(self._text(cell)) or '&nbsp;'}</td>" for cell in row) for row in rows)
        return f"<h1>Mayor</h1><table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>".encode("cp1252")

    def odd_container(self):
        return self.random.choice(list(ODD_CONTAINERS.values()))(self._xlsx({"Mayor": self._table()}))

    def _by_account(self):
        return [(account, list(lines)) for account, lines in groupby(self.lines, lambda line: line.account)]

    def _headers(self, keys):
        return [self.words[key] for key in keys]

    def _row(self, keys, line, **others):
        cells = {"date": line.day, "account": line.account, "text": line.text, "amount": line.amount}
        cells |= {"debit" if line.amount > 0 else "credit": abs(line.amount), **others}
        return [cells.get(key, "") for key in keys]

    def _sum(self, keys, lines, **others):
        debits = sum_of(line for line in lines if line.amount > 0)
        cells = {"amount": sum_of(lines), "debit": debits, "credit": debits - sum_of(lines), **others}
        return [cells.get(key, "") for key in keys]

    def _table(self, keys=None):
        keys = keys or ["date", "account", "text", *self.money]
        return [self._headers(keys), *(self._row(keys, line) for line in self.lines)]

    def _recoded(self, code):
        headers, *rows = self._table()
        return self._saved([headers, *([day, code(account), *others] for day, account, *others in rows)])

    def _under_headings(self):
        keys = ["date", "text", *self.money, "balance"]
        heading = self.random.choice(["{} {}", "{} - {}", self.words["account"] + ": {} {}"])
        rows = [*TITLES, self._headers(keys)]
        for account, lines in self._by_account():
            balance = Decimal(self.random.randint(1, 9_999_999)) / 100
            rows.append([heading.format(account, ACCOUNTS[account])])
            rows.append([{"text": self.words["opening"], "balance": balance}.get(key, "") for key in keys])
            for line in lines:
                rows.append(self._row(keys, line, balance=(balance := balance + line.amount)))
            rows += [self._sum(keys, lines, text=f"{self.words['sum']} {account}", balance=balance), []]
        return [*rows, self._sum(keys, self.lines, text=self.words["total"])]

    def _in_pages(self, table):
        (headers, *lines), rows, length = table, [], self.random.choice([3, 7])
        for page, start in enumerate(range(0, len(lines), length), start=1):
            rows += [[f"{TITLES[0][0]}      {self.words['page']} {page}"], TITLES[1], ["=" * 60], headers]
            rows += [["-" * len(header) for header in headers], *lines[start : start + length], []]
        return [*rows, self._sum(["date", "account", "text", *self.money], self.lines, text=self.words["total"])]

    def _text(self, cell):
        if isinstance(cell, Decimal):
            figure = f"{abs(cell):,.2f}".translate(str.maketrans(",.", self.marks))
            return self.negative.format(figure) if cell < 0 else figure
        return cell.strftime(self.date_style) if isinstance(cell, date) else cell

    def _saved(self, rows):
        return self._csv(rows) if self.random.random() < 0.6 else self._xlsx({"Mayor": rows})

    def _csv(self, rows):
        output = io.StringIO()
        csv.writer(output, delimiter=self.random.choice(",;\t")).writerows(map(self._text, row) for row in rows)
        return output.getvalue().encode(self.random.choice(["utf-8", "cp1252"]))

    def _xlsx(self, sheets):
        output = io.BytesIO()
        settings = {"default_date_format": "dd/mm/yyyy", "strings_to_formulas": False, "in_memory": True}
        with xlsxwriter.Workbook(output, settings) as book:
            for name, rows in sheets.items():
                page = book.add_worksheet(name)
                for index, row in enumerate(rows):
                    page.write_row(index, 0, row)
        return output.getvalue()

    def _aligned(self, rows, gap):
        """Figures and their headers go to the right. A row of one cell runs across the page."""
        columns = list(zip(*(row for row in rows if len(row) > 1), strict=True))
        forms = [
            f"{'>' if Decimal in map(type, column) else '<'}{max(len(self._text(cell)) for cell in column)}"
            for column in columns
        ]
        return [gap.join(map(format, map(self._text, row), forms)) if len(row) > 1 else "".join(row) for row in rows]

    def _printed(self, rows):
        text = "\r\n".join(self._aligned(rows, " " * self.random.choice([3, 3, 5])))
        return text.replace(f"\n{TITLES[0][0]}", f"\n\f{TITLES[0][0]}").encode("cp850")


LAYOUTS = [name for name in vars(ExportedLedger) if not name.startswith("_")]
