import random
from dataclasses import replace
from datetime import date, datetime

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.reading.extracts import hosts
from tests.reading.extracts.reading import extract, listed, refusal
from welch_xl.errors import InputError
from welch_xl.reading.extracts import read_extract

FDF = "PCFDF\nPCFT 1\nPCFL ITEM 1 6\nPCFL ONHAND {}\n"
XML = """<?xml version="1.0"?>{}<Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
    <Styles><Style ss:ID="code"><NumberFormat ss:Format="0000"/></Style></Styles>
    <Worksheet ss:Name="A"><Table><Column/>{}</Table></Worksheet></Workbook>"""


@pytest.mark.parametrize("table", ["demand", "inventory"])
@pytest.mark.parametrize("form", hosts.FORMS)
def test_every_form_gives_the_figures_that_were_written(tmp_path, form, table):
    for seed in range(60 if form is hosts.spool else 15):
        rng = random.Random(seed)
        rows = hosts.made_up(table, rng)
        export = form(rows, rng)
        read = read_extract(hosts.saved(export, tmp_path), table, export.options)
        assert hosts.weekly(read.quantities) == hosts.truth(rows), seed


@pytest.mark.parametrize("form", [hosts.spool, hosts.sap_list])
def test_a_report_that_lost_a_row_is_refused_or_still_right(tmp_path, form):
    refused = 0
    for seed in range(60):
        rng = random.Random(seed)
        rows = hosts.made_up("demand", rng)
        export = form(rows, rng)
        lines = export.data.split(b"\r\n")
        del lines[rng.randrange(len(lines))]
        path = hosts.saved(replace(export, data=b"\r\n".join(lines)), tmp_path)
        try:
            assert hosts.weekly(read_extract(path, "demand").quantities) == hosts.truth(rows), seed
        except InputError:
            refused += 1
    assert refused > 10


@settings(derandomize=True, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(hosts.FORMS), st.floats(0, 1), st.integers(0, 40), st.binary(max_size=12))
def test_damaged_bytes_give_a_table_or_a_clear_error(tmp_path_factory, form, where, lost, noise):
    rng = random.Random(lost)
    export = form(hosts.made_up("demand", rng, items=2), rng)
    at = int(where * len(export.data))
    damaged = replace(export, data=export.data[:at] + noise + export.data[at + lost :])
    try:
        told = read_extract(
            hosts.saved(damaged, tmp_path_factory.mktemp("d")), "demand", export.options
        ).report
    except InputError as error:
        told = error.faults
    assert "download.xls" in str(told[0])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (b"ITEM,ONHAND\r\n", "no rows of data"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or has a password"),
        (b"PK\x03\x04 broken", "damaged"),
        (("004810".ljust(15).encode("cp037") + b"\x00\x00\x04\x60\x2f") * 4, "packed"),
        ("<table><tr><td>Item<td>Qty<tr><td>A<td>1", "ends in the middle"),
        (XML.format("", "<Row>")[:-30], "damaged or cut short"),
        (XML.format('<!DOCTYPE a [<!ENTITY b "c">]>', ""), "entities"),
        (XML.format("", '<Row ss:Index="99999999"/>'), "outside any sheet"),
    ],
)
def test_what_is_no_table_is_refused_by_its_cause(tmp_path, content, said):
    assert said in refusal(tmp_path, content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"no file .*gone\.csv"):
        read_extract(tmp_path / "gone.csv", "demand")


def test_html_spans_stored_numbers_and_a_table_for_each_page(tmp_path):
    page = """
        <table><tr><th rowspan=2>Item<th rowspan=2>Site<th>Qty<tr><th>on<br>hand
        <tr><td rowspan="2" x:num="42">0042<td>N<td x:num="1200.5">1,201<tr><td>S<td>7</table>
        <table><tr><th rowspan=2>Item<th rowspan=2>Site<th>Qty<tr><th>on<br>hand
        <tr><td>B &amp; C<td>N<td>3<tr><td colspan=2>Total<td>1,210.5</table>"""
    assert listed(tmp_path, page) == "0042,1207.5 B & C,3"


def test_xml_cells_may_skip_columns_and_carry_comments(tmp_path):
    rows = """<Row><Cell><Data>Item</Data></Cell><Cell ss:Index="4"><Data>Stock</Data></Cell></Row>
        <Row ss:Index="4"><Cell ss:MergeAcross="2"><Data ss:Type="Number">007</Data></Cell>
        <Cell><Data ss:Type="Number">1.125</Data><Comment><ss:Data>99</ss:Data></Comment></Cell></Row>"""
    rows += (
        3000
        * """<Row><Cell ss:StyleID="code"><Data ss:Type="Number">42</Data></Cell>
        <Cell ss:Index="4"><Data ss:Type="Number">1</Data></Cell></Row>"""
    )
    assert listed(tmp_path, XML.format("", rows)) == "0042,3000 007,1.125"


def test_a_workbook_with_the_table_on_two_sheets_asks_which(tmp_path):
    book = hosts.workbook_of(North=[["Item", "Stock"], ["A", 1]], South=[["Item", "Stock"], ["A", 2]])
    assert "--sheet" in refusal(tmp_path, book)
    assert listed(tmp_path, book, sheet="south") == "A,2"
    assert listed(tmp_path, book, sheet="*") == "A,3"
    assert 'only "North", "South"' in refusal(tmp_path, book, sheet="West")


def test_one_workbook_may_hold_both_tables(tmp_path):
    book = hosts.workbook_of(
        Orders=[["Item", "Due", "Qty"], [1001, datetime(2027, 1, 10, 23, 30), 5]],
        Stock=[["Item", "On hand"], [1001, 2]],
    )
    assert listed(tmp_path, book) == "1001,2"
    assert listed(tmp_path, book, "demand") == "1001,2027-01-04,5"


@pytest.mark.parametrize("cell", ["#N/A", "=C9", date(2027, 1, 4), True])
def test_a_cell_without_a_number_is_never_a_zero(tmp_path, cell):
    book = hosts.workbook_of(List=[["Item", "Stock"], ["A", 1], ["B", cell]])
    assert "[sample.txt]List!B3: item B" in refusal(tmp_path, book)


@pytest.mark.parametrize(
    ("field", "data", "rows"),
    [
        ("2 8/2", b"A        12.50\nB\nC        -3.00", "A,12.5 B,0 C,-3"),
        ("2 8/2", b"A        12,50\nB        3,00-", "A,12.5 B,-3"),
        ("2 8/3", b"A        4.602\nB       18.851", "A,4.602 B,18.851"),
        ("11 5/1", "A     00125B     0003}".encode("cp037"), "A,12.5 B,-3"),
        ("2 5", b'"A",4\n"B",5', "A,4 B,5"),
    ],
)
def test_a_file_description_names_and_cuts_the_fields(tmp_path, field, data, rows):
    (tmp_path / "sample.FDF").write_text(FDF.format(field))
    assert listed(tmp_path, data) == rows


@pytest.mark.parametrize(
    ("field", "data", "said"),
    [
        ("2 8/2", b"A        12.50\nB        77.00\nC        1", "cut short"),
        ("2 8/2", b"A        12.50\nB            77.00", "line 2 is longer"),
        ("12 4/0", b"A     1234\n", "packed"),
        ("12 4/0", "A     ".encode("cp037") + b"\x00\x04\x60\x2f", "packed"),
        ("two", b"A     1234\n", "not PCFL name type length"),
    ],
)
def test_a_file_that_does_not_fit_its_description_is_refused(tmp_path, field, data, said):
    (tmp_path / "sample.fdf").write_text(FDF.format(field))
    assert said in refusal(tmp_path, data)


def test_an_sap_list_with_a_box_of_statistics_and_starred_subtotals(tmp_path):
    report = """
        ---------------------------
        |Data statistics|Number of|
        |-------------------------|
        |Records passed |       3 |
        ---------------------------
        ------------------------------------------
        |  Material|Plnt|Text     |  Unrestricted|
        |----------------------------------------|
        |  0042    |1000|A|B      |        1.200 |
        |  0042    |2000|A|B      |           30-|
        |* 0042    |    |         |        1.170 |
        |  0077    |1000|C        |            5 |
        |* 0077    |    |         |            5 |
        |** Total                 |        1.175 |
        ------------------------------------------"""
    assert listed(tmp_path, report) == "0042,1170 0077,5"
    assert listed(tmp_path, report, filter="Plnt=1000") == "0042,1200 0077,5"


def test_a_list_with_an_outer_frame_only(tmp_path):
    report = """
        ---------------------------
        | Material   Unrestricted |
        |-------------------------|
        | 0042            1.200,5 |
        | 0077                5,0 |"""
    assert listed(tmp_path, report) == "0042,1200.5 0077,5"


def test_overprinting_adds_no_rows(tmp_path):
    report = "1STOCK   PAGE 1\n-ITEM    ON HAND\n+____    _______\n"
    report += "0004810       12\n+004810       12\n 004822\n+              5\n"
    assert listed(tmp_path, report) == "004810,12 004822,5"


def test_carriage_control_without_a_page_number(tmp_path):
    report = "101/04/27  STOCK\n ITEM    ON HAND\n0004810       12\n 004822        5\n"
    assert listed(tmp_path, report) == "004810,12 004822,5"


def test_codes_that_begin_like_carriage_control_keep_their_first_digit(tmp_path):
    assert listed(tmp_path, "004810     12\n104822      5\n", item="1", quantity="2") == "004810,12 104822,5"
    assert listed(tmp_path, b" ITEM    QTY\n10010     12\n 4822      5\n") == "10010,12 4822,5"


def test_a_cover_page_and_remarks_are_not_data(tmp_path):
    report = """
        Query . . . . . . . :   STOCK
        Item from . . . . . :   000001
        Item to . . . . . . :   999999
        \f01/04/27  06:12:41   STOCK BY ITEM        PAGE    1
        ITEM     ITEM                  QTY       QTY
        NUMBER   DESCRIPTION     ALLOCATED   ON HAND  UM
        WAREHOUSE: 01 NORTH GATE AND YARD
        004810   PEAR NECTAR            10     4,602  CS
                 IN GLASS
        004822   TEA                               7  CS
        004830   PLUM                    2            CS
                 MIN                     2         7
                 COUNT 3
                 TOTAL                  12     4,609
        3 RECORDS SELECTED"""
    read = extract(tmp_path, report)
    assert read.quantities == {("004810", None): 4602, ("004822", None): 7, ("004830", None): 0}
    assert "3 rows read, 11 headings and 1 total skipped, 0 rows rejected" in read.report[1]


def test_a_printed_wide_table(tmp_path):
    report = """
        FORECAST BY WEEK
        ITEM    DESCRIPTION   01/04/27  01/11/27  01/18/27     TOTAL
        004810  PEAR 1 L         1,200                  30     1,230
        004822  TEA                            5       .00         5
        TOTAL                    1,200         5        30     1,235"""
    assert (
        listed(tmp_path, report, "demand")
        == "004810,2027-01-04,1200 004810,2027-01-18,30 004822,2027-01-11,5"
    )


def test_a_text_that_runs_into_its_number_is_rejected(tmp_path):
    report = "ITEM  NAME      ON HAND\n" + "A1    TEA           100\n" * 3 + "B1    PEAR NECTAR1L4602\n"
    assert "line 5: item B1" in refusal(tmp_path, report)
