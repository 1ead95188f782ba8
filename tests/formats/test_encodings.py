"""Legacy code pages: the guess, and its correction."""

import io

import pytest
import shapefile

from trpcore.formats import File, Guesses, read
from trpcore.model import InputError


def names(files, **corrections):
    return [node.label for node in read(files, Guesses(corrections)).network.nodes]


def table(a, b, page):
    return [File("links.csv", f"source,target,length_km\n{a},{b},120\n".encode(page))]


def sites(name, page, cpg=None):
    parts = {"shp": io.BytesIO(), "shx": io.BytesIO(), "dbf": io.BytesIO()}
    with shapefile.Writer(**parts, encoding=page) as writer:
        writer.field("NAME", "C", 40)
        writer.point(30.5, 50.5)
        writer.record(name)
    files = [File(f"sites.{extension}", part.getvalue()) for extension, part in parts.items()]
    return files + ([File("sites.cpg", cpg)] if cpg else [])


@pytest.mark.parametrize(
    ("a", "b", "page"),
    [
        ("Воронеж", "Липецк", "cp1251"),
        ("大连", "青岛", "gbk"),
        ("長野", "金沢", "cp932"),
        ("Słupsk", "Łomża", "cp1250"),
        ("Tekirdağ", "Aydın", "cp1254"),
        ("Tromsø", "Cáceres", "cp1252"),
        ("Köln", "Zürich", "mac_roman"),
    ],
)
def test_two_names_can_tell_the_code_page(a, b, page):
    assert names(table(a, b, page)) == [a, b]


def test_a_wrong_guess_is_told_and_can_be_corrected():
    files = table("Gdańsk", "Toruń", "cp1250")
    assert "Western European" in read(files).warnings[0]
    assert names(files, encoding="cp1250") == ["Gdańsk", "Toruń"]


def test_a_code_page_that_passes_for_damaged_utf8_can_be_corrected():
    files, guesses = table("模式模式模式", "北", "gbk"), Guesses()
    with pytest.raises(InputError, match="not UTF-8"):
        read(files, guesses)
    assert "gb18030" in guesses.made["encoding"].choices
    assert names(files, encoding="gb18030") == ["模式模式模式", "北"]


@pytest.mark.parametrize(
    ("name", "page", "cpg"),
    [("Città", "utf-8", None), ("Воронеж", "cp1251", None), ("Toruń", "cp1250", b"ANSI 1250")],
)
def test_the_loose_parts_of_a_shapefile_keep_their_names(name, page, cpg):
    assert names(sites(name, page, cpg)) == [name]
