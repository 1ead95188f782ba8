"""Files past each limit. As a program, it reads them all under a cap on memory."""

import io
import json
import resource
import zipfile

from tests.cases import line_data
from tests.formats.service_files import workbook
from tests.fuzz.mutations import unzipped, zipped
from tests.fuzz.samples import files, open_document, open_row
from trpcore.formats import read
from trpcore.model import InputError

DEEP = 100_000


def bomb(megabytes):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("links.csv", "w") as member,
    ):
        for _ in range(megabytes):
            member.write(bytes(2**20))
    return buffer.getvalue()


def far_xlsx():
    members = unzipped(workbook({"Links": [["from", "to"]]}))
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(members | {sheet: members[sheet].replace(b'r="B5"', b'r="XFD1048576"')})


def far_ods():
    down = (
        '<table:table-row table:number-rows-repeated="5000"><table:table-cell/></table:table-row>'
    )
    across = '<table:table-cell table:number-columns-repeated="16000"/>'
    return open_document(open_row("from", "to") + down + open_row("stray", before=across))


def scenario(key, entry, number):
    data = line_data()
    holder = data if key in data else data["network"]
    holder[key] = [entry | {"id": f"n{i}"} for i in range(number)]
    return data


def table(header, row, number):
    return "\n".join([header, *(row.format(i, i + 1) for i in range(number))])


CASES = {
    "file": (lambda: bytes(200 * 2**20 + 1), "larger than 200 MB"),
    "zip bomb": (lambda: bomb(501), "more than 500 MB"),
    "zip members": (lambda: zipped({f"{i}.csv": "" for i in range(2001)}), "2,000 files"),
    "zip in zip": (
        lambda: zipped({"a.zip": zipped({"b.csv": "from,to\na,b"})}),
        "inside an archive",
    ),
    "bombs in a zip": (lambda: zipped(dict.fromkeys("abcdefgh", bomb(70))), "more than 500 MB"),
    "deep json": (lambda: "[" * DEEP + "]" * DEEP, "more than 100 deep"),
    "deep gml": (lambda: "graph [ " + "node [ " * DEEP + "]" * DEEP + "]", "more than 100 deep"),
    "deep graphml": (
        lambda: (
            "<graphml>" + '<graph><node id="a">' * DEEP + "</node></graph>" * DEEP + "</graphml>"
        ),
        "more than 100 deep",
    ),
    "deep kml": (
        lambda: "<kml>" + "<Placemark>" * DEEP + "</Placemark>" * DEEP + "</kml>",
        "more than 100 deep",
    ),
    "xml entities": (lambda: '<!DOCTYPE a [<!ENTITY b "c">]><graphml>&b;</graphml>', "entities"),
    "nodes": (lambda: table("from,to", "n{},n{}", 20_000), "20,001 nodes"),
    "failures": (lambda: table("id,link,repair_hours", "F{},AB,2", 5_001), "5,001 failures"),
    "scenario nodes": (lambda: scenario("nodes", {"x": 0, "y": 0}, 20_001), "20,001 nodes"),
    "scenario links": (lambda: scenario("links", {}, 100_001), "100,001 links"),
    "scenario failures": (
        lambda: scenario("failures", {"node": "A", "repair_hours": 1}, 10_001),
        "10,001 failures",
    ),
    "far xlsx": (far_xlsx, "Ctrl+End"),
    "far ods": (far_ods, "Ctrl+End"),
}


def refusal(content):
    try:
        read(files(content))
    except InputError as error:
        return str(error)
    return "accepted"


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    print(json.dumps({name: refusal(make()) for name, (make, _) in CASES.items()}))
