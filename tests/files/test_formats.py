"""Excel 2003 XML, and text in East Asian code pages."""

import subprocess
import sys

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import kappa_xl as kx

from ..support import INPUTS

CLEAN = pd.read_csv(INPUTS / "clean.csv", index_col=0, parse_dates=True).iloc[:, :2]
NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def cell(value, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{value}</Data></Cell>'


def sheet(name="Data", header=None, frame=CLEAN, before="", after=""):
    header = header or "".join(map(cell, ["Date", *frame.columns]))
    rows = [
        cell(f"{day:%Y-%m-%d}T00:00:00.000", "DateTime") + "".join(cell(each, "Number") for each in values)
        for day, values in frame.iterrows()
    ]
    table = before + "".join(f"<Row>{row}</Row>\n" for row in [header, *rows])
    return f'<Worksheet ss:Name="{name}"><Table>{table}</Table>{after}</Worksheet>'


def book(*sheets, prolog='<?xml version="1.0"?>'):
    return f'{prolog}\n<Workbook xmlns="{NAMESPACE}" xmlns:ss="{NAMESPACE}">{"".join(sheets)}</Workbook>'


def test_the_sample_with_prefixes(read):
    row = kx.kappa_table(read(INPUTS / "columns" / "spreadsheetml.xls").returns).iloc[0]
    assert (row.periods, row.sortino) == (36, pytest.approx(1.7943261414, abs=1e-10))


@pytest.mark.parametrize(
    ("prolog", "encoding", "name"),
    [
        ('\ufeff\ufeff<?xml version="1.0"?>', "utf-8", "Société"),
        ('<?xml version="1.0" encoding="UTF-16"?>', "utf-16", "Société"),
        ('<?xml version="1.0" encoding="UTF-16"?>', "utf-8", "Société"),
        ('\n<?xml version="1.0" encoding="windows-1251"?>', "cp1251", "Фонд"),
        ('<?xml version="1.0" encoding="GB2312"?>', "gbk", "青松"),
    ],
)
def test_xml_in_any_encoding(read, prolog, encoding, name):
    frame = CLEAN.set_axis([name, "B"], axis=1)
    found = read(book(sheet(frame=frame), prolog=prolog).encode(encoding)).returns
    assert list(found) == [name, "B"] and list(found.index) == list(frame.index)
    assert_allclose(found, frame)


def test_rich_text_comments_and_bare_ampersands(read):
    rich = '<Cell><ss:Data ss:Type="String"><B>Alder</B> <I>Macro</I></ss:Data><Comment><Data>x</Data></Comment></Cell>'
    found = read(book(sheet(header=cell("Date") + rich + cell("S&P &amp; <![CDATA[A&B]]>")))).returns
    assert list(found) == ["Alder Macro", "S&P & A&B"]


def test_indexes_and_merged_cells_keep_their_places(read):
    rows = "".join(
        f'<Row ss:Index="{5 + place}">{cell(f"{day:%Y-%m-%d}", attributes=merged)}{cell(value, "Number")}</Row>'
        for merged in ['ss:MergeAcross="2"']
        for place, (day, value) in enumerate(CLEAN.iloc[:, 0].items())
    )
    header = "<Row>" + cell("Date") + cell("Alder", attributes='ss:Index="4"') + "</Row>"
    text = book(f'<Worksheet ss:Name="A"><Table>{header}{rows}</Table></Worksheet>')
    assert_allclose(read(text).returns["Alder"], CLEAN.iloc[:, 0])
    first = cell(CLEAN.iloc[0, 0], "Number")
    for spoiled in (cell("#DIV/0!", "Error"), cell(1, "Boolean"), '<Cell ss:Formula="=RC[-1]"/>'):
        with pytest.raises(kx.KappaError, match="cell D5"):
            read(text.replace(first, spoiled, 1))


def test_hidden_and_several_sheets(read):
    hidden = sheet("Old", frame=-CLEAN, after="<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>")
    assert_allclose(read(book(hidden, sheet())).returns, CLEAN)
    assert_allclose(read(book(hidden, sheet()), sheet="old").returns, -CLEAN)
    with pytest.raises(kx.KappaError, match=r"several sheets may hold the returns \(Data, More\)"):
        read(book(sheet(), sheet("More")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (book(sheet(), prolog='<!DOCTYPE Workbook [<!ENTITY a "b">]>'), "DOCTYPE"),
        (book(sheet())[:-300], "cannot be read"),
        (book(sheet(header=cell("Date") + cell("A", attributes='ss:Index="1"'))), "overlap"),
        (book(sheet(header=cell("far", attributes='ss:Index="900000"'))), "limit on empty space"),
    ],
    ids=["doctype", "cut short", "overlap", "stray cell"],
)
def test_xml_that_is_refused(read, text, cause):
    with pytest.raises(kx.KappaError, match=cause):
        read(text)


def headed(names, encoding):
    return CLEAN.set_axis(names[1:], axis=1).rename_axis(names[0]).to_csv().encode(encoding)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("日付,さくら日本株,富士ファンド", "cp932"),
        ("Date,日経平均,東証株価指数", "cp932"),
        ("日期,青松,白杨", "gbk"),
        ("Date,华夏成长混合,易方达蓝筹精选", "gbk"),
        ("날짜,소나무,은행", "cp949"),
        ("기준일,한국 배당,성장 펀드", "cp949"),
    ],
)
def test_east_asian_code_pages_are_recognised(read, header, encoding):
    reading = read(headed(header.split(","), encoding))
    assert list(reading.returns) == header.split(",")[1:]
    assert f"read as {encoding}" in reading.said


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Päivä,Säästö,Pääoma", "cp1252"),
        ("Дата,Фонд,Цена", "cp1251"),
        ("Date,НОРВЕЖСКИЙ,B", "cp1251"),
        ("Date,ПАМПАНГА,B", "cp1251"),
        ("ΗΜΕΡΟΜΗΝΙΑ,ΤΙΜΗ,Άλφα", "cp1253"),
        ("日期,元大台灣,富邦", "big5"),
    ],
)
def test_other_scripts_are_not_taken_for_them(read, header, encoding):
    assert "read as cp1252" in read(headed(header.split(","), encoding)).said


def test_the_detector_is_imported_only_on_need():
    code = "import sys, kappa_xl; kappa_xl.read_returns(sys.argv[1]); sys.exit('chardet' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, INPUTS / "clean.csv"], check=True, cwd=INPUTS.parents[2])
