"""Made-up stock and demand, written as host systems write them."""

import io
import quopri
import random
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from html import escape
from itertools import groupby

import openpyxl
import xlwt

from welch_xl.reading.extracts import Options

START = date(2027, 1, 4)
NAMES = [
    "PEAR NECTAR 1L",
    "TOTAL CARE 12 PK",
    "LIME, 6 X 330",
    "RED | GOLD 8CT",
    "PLUM  100%",
    '12" TRAY',
    "TEA",
]


@dataclass(frozen=True)
class Row:
    item: str
    name: str
    key: str | date  # the warehouse of stock, or the day of demand
    quantity: int


@dataclass
class Export:
    data: bytes
    options: Options = field(default_factory=Options)
    description: str = ""  # the .fdf


def made_up(table, rng, items=6, rows_an_item=5):
    """Rows in item order. Some rows prove the column's form: a small quantity, and a day past the 12th."""
    numbers = rng.sample(range(100, 999_999), items)
    codes = sorted(f"{number:06}" if rng.random() < 0.7 else f"B-{number}" for number in numbers)
    rows = []
    for code in codes:
        name = rng.choice(NAMES)
        for step in sorted(rng.sample(range(rows_an_item * 7), rng.randint(1, rows_an_item))):
            key = START + timedelta(step) if table == "demand" else f"{step + 1:02}"
            quantity = rng.choice([rng.randint(1, 999), rng.randint(1000, 60_000), 46_391, 127_004])
            rows.append(Row(code, name, key, -quantity if rng.random() < 0.1 else quantity))
    last = START + timedelta(days=rng.randint(49, 55)) if table == "demand" else "99"
    return [*rows, Row(codes[-1], rows[-1].name, last, rng.randint(1, 999))]


def truth(rows):
    """What ``weekly`` should give."""
    sums = defaultdict(float)
    for row in rows:
        sums[row.item, row.key if isinstance(row.key, date) else None] += row.quantity
    return weekly(sums)


def weekly(quantities):
    sums = defaultdict(float)
    for (item, day), quantity in quantities.items():
        sums[item, day and day - timedelta(day.weekday())] += quantity
    return {key: quantity for key, quantity in sums.items() if quantity}


def number_style(rng, *, comma=False):
    decimals = rng.choice([0, 0, 2, 3])
    grouping = rng.choice(["", ","])
    sign = rng.choice(["-{}", "{}-", "{}CR", "({})"])

    def written(quantity):
        text = f"{abs(quantity):{grouping}.{decimals}f}"
        text = text.translate(str.maketrans(",.", ".,")) if comma else text
        return sign.format(text) if quantity < 0 else text

    return written


def key_style(rng):
    form = rng.choice(
        [
            "{0:%m/%d/%y}",
            "{0.month}/{0.day}/{0.year}",
            "{0:%d/%m/%Y}",
            "{0:%d.%m.%Y}",
            "{0:%Y-%m-%d}",
            "{0:%Y%m%d}",
            "1{0:%y%m%d}",
            "1{0:%y%j}",
            "{0:%d-%b-%y}",
            "{0:%G-W%V}",
            "{1}",
        ]
    )
    return lambda key: form.format(key, (key - date(1899, 12, 30)).days) if isinstance(key, date) else key


def headings(rows, rng):
    item = rng.choice(["Item", "Item Number", "SKU", "Product Code", "Material", "Item No."])
    if isinstance(rows[0].key, date):
        return [
            item,
            "Description",
            rng.choice(["Due Date", "Date", "Ship Date"]),
            rng.choice(["Qty", "Open Qty"]),
        ]
    return [
        item,
        "Description",
        rng.choice(["WH", "Location"]),
        rng.choice(["On Hand", "Qty On Hand", "Stock"]),
    ]


def cells(rows, rng, number, key):
    """Titles, headings, rows and perhaps totals."""
    table = [["Weekly download, plant 2"], []][: rng.randint(0, 2)]
    table.append(headings(rows, rng))
    subtotals = rng.random() < 0.3
    for item, group in groupby(rows, lambda row: row.item):
        own = list(group)
        table += [[row.item, row.name, key(row.key), number(row.quantity)] for row in own]
        if subtotals:
            table.append([f"{item} Total", "", "", number(sum(row.quantity for row in own))])
    if rng.random() < 0.5:
        table.append(
            [rng.choice(["Total", "Grand Total", ""]), "", "", number(sum(r.quantity for r in rows))]
        )
    return table


def quoted(cell, separator):
    return '"' + cell.replace('"', '""') + '"' if separator in cell or '"' in cell else cell


def excel_csv(rows, rng):
    separator = rng.choice(",;\t|")
    table = cells(rows, rng, number_style(rng, comma=separator == ";"), key_style(rng))
    text = "".join(separator.join(quoted(cell, separator) for cell in row) + "\r\n" for row in table)
    return Export(
        text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]))
    )


def copy_to_import_file(rows, rng):
    key = key_style(rng)
    headed = rng.random() < 0.5
    lines = [",".join(headings(rows, rng)).upper().replace(" ", "")] * headed
    for row in rows:
        name = row.name.replace('"', '""')
        lines.append(f'"{row.item:15}","{name:30}",{key(row.key)},{row.quantity:13.3f}')
    ebcdic = rng.random() < 0.4
    text = "".join(line + ("\x85" if ebcdic else "\r\n") for line in lines) + "\x1a" * rng.randint(0, 1)
    options = Options() if headed else Options(item="1", date="3", quantity="4")
    return Export(text.encode(rng.choice(["cp037", "cp500", "cp1140"]) if ebcdic else "ascii"), options)


def overpunched(rows, rng):
    def zoned(quantity):
        digits = f"{abs(quantity) * 100:011}"
        signs = "}JKLMNOPQR" if quantity < 0 else rng.choice(["{ABCDEFGHI", "0123456789"])
        return digits[:-1] + signs[int(digits[-1])]

    key = key_style(rng)
    lines = ["XXCODE,XXWHEN,XXMUCH", *(f"{row.item},{key(row.key)},{zoned(row.quantity)}" for row in rows)]
    return Export(
        "\n".join(lines).encode(), Options(item="xxcode", date="XXWHEN", quantity="XXMUCH", decimals=2)
    )


def spool(rows, rng):
    """Query/400 or a program's report: pages, suppressed keys, subtotals and carriage control."""
    number, key = number_style(rng, comma=rng.random() < 0.2), key_style(rng)
    gap = " " * rng.randint(1, 4)
    named = rng.random() < 0.6
    control = rng.random() < 0.5

    def line(item, name, when, amount):
        amount += " " * (2 if amount[-1:].isdigit() else 0 if amount.endswith("CR") else 1)
        return gap.join([f"{item:12}", *[f"{name:18}"] * named, f"{when:10}", f"{amount:>17}"])

    titles = [title.upper() for title in headings(rows, rng)]
    top = [line(*titles)]
    if rng.random() < 0.4:
        halves = [title.partition(" ")[::2] for title in titles]
        top = [line(*half) for half in zip(*halves, strict=True)]
    if rng.random() < 0.5:
        top.append(line("-" * 12, "-" * 18, "-" * 10, "-" * 16))
    body = []
    suppressed, subtotals = rng.random() < 0.7, rng.random() < 0.7
    label = rng.choice([("", "", "TOTAL"), ("** TOTAL", "", ""), ("ITEM TOTAL", "", "")])
    for _, group in groupby(rows, lambda row: row.item):
        own = list(group)
        for row in own:
            first = row is own[0] or not suppressed
            body.append(line(row.item * first, row.name * first, key(row.key), number(row.quantity)))
        if subtotals:
            body += [line(*label, number(sum(row.quantity for row in own))), ""]
    body += ["", "FINAL TOTALS", line("", "", "TOTAL", number(sum(row.quantity for row in rows)))]
    body.append("* * *  E N D  O F  R E P O R T  * * *")
    lines = []
    length = rng.randint(7, 60)
    for page, start in enumerate(range(0, len(body), length), 1):
        title = f"01/04/27  05:{page % 60:02}:07    WEEKLY LIST BY ITEM    PAGE {page:4}"
        lines += ["1" + title, "0" + top[0]] if control else ["\f" + title, "", top[0]]
        lines += [" " * control + text for text in (*top[1:], *body[start : start + length])]
    return Export(
        "\r\n".join(text.rstrip() for text in lines).encode(rng.choice(["ascii", "ascii", "cp037"]))
    )


def sap_list(rows, rng):
    number, key = number_style(rng, comma=rng.random() < 0.7), key_style(rng)

    def line(item, name, when, amount):
        return f"|{item:18}|{name:20}|{when:10}|{amount:>18}|"

    lines = []
    for page, start in enumerate(range(0, len(rows), 12), 1):
        lines += [
            f"04.01.2027      Dynamic list      {page}",
            "-" * 71,
            line(*headings(rows, random.Random(1))),
        ]
        lines.append(f"|{'-' * 69}|")
        lines += [
            line(row.item, row.name, key(row.key), number(row.quantity)) for row in rows[start : start + 12]
        ]
    lines += [line(rng.choice(["*", "**"]), "", "", number(sum(row.quantity for row in rows))), "-" * 71]
    return Export("\r\n".join(lines).encode())


def fixed_width(rows, rng):
    key = key_style(rng)
    lines = [f"{row.item:15}{key(row.key):10}{row.quantity:13.3f}{row.name:30}".rstrip() for row in rows]
    description = "PCFDF\nPCFT 1\nPCFL XCODE 1 15\nPCFL XWHEN 1 10\nPCFL XMUCH 2 13/3\nPCFL XTEXT 1 30\n"
    options = Options(item="XCODE", date="XWHEN", quantity="XMUCH", decimals=rng.choice([0, 3]))
    return Export(("\r\n".join(lines) + "\r\n\x1a").encode(), options, description)


def html(rows, rng):
    table = cells(rows, rng, number_style(rng), key_style(rng))
    cell, end = rng.choice([("<td>{}</td>", "</tr>\n"), ('<TD class="x"><font>{}&nbsp;</font>', "\n")])
    body = "".join("<tr>" + "".join(cell.format(escape(text)) for text in row) + end for row in table)
    return Export(
        f"<html><style>td {{}}</style><!-- <td>9 --><body><table>{body}</table></body></html>".encode()
    )


def mhtml(rows, rng):
    head = b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="cut"\r\n\r\n--cut\r\n'
    head += b"Content-Transfer-Encoding: quoted-printable\r\nContent-Type: text/html\r\n\r\n"
    return Export(head + quopri.encodestring(html(rows, rng).data) + b"\r\n--cut--\r\n")


def typed_cells(rows, rng):
    return cells(rows, rng, float, rng.choice([key_style(rng), lambda key: key]))


def xml2003(rows, rng):
    def cell(value):
        kind = {str: "String", float: "Number", date: "DateTime"}[type(value)]
        text = f"{value}T00:00:00.000" if kind == "DateTime" else escape(str(value))
        return f'<Cell><Data ss:Type="{kind}">{text}</Data></Cell>'

    body = "".join(f"<Row>{''.join(map(cell, row))}</Row>\n" for row in typed_cells(rows, rng))
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return Export(
        f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="List">'
        f"<Table>{body}</Table></Worksheet></Workbook>".encode()
    )


def workbook_of(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(rows, rng):
    return Export(workbook_of(Notes=[["Made on Monday"]], List=typed_cells(rows, rng)))


def xls(rows, rng):
    book = xlwt.Workbook()
    sheet = book.add_sheet("List")
    dated, plain = xlwt.easyxf(num_format_str="m/d/yy"), xlwt.easyxf()
    for index, row in enumerate(typed_cells(rows, rng)):
        for column, value in enumerate(row, 1):
            sheet.write(index, column, value, dated if isinstance(value, date) else plain)
    book.save(file := io.BytesIO())
    return Export(file.getvalue())


FORMS = [
    excel_csv,
    copy_to_import_file,
    overpunched,
    spool,
    sap_list,
    fixed_width,
    html,
    mhtml,
    xml2003,
    xlsx,
    xls,
]


def saved(export, folder):
    path = folder / "download.xls"
    path.write_bytes(export.data)
    if export.description:
        path.with_suffix(".fdf").write_text(export.description)
    return path
