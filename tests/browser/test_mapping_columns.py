"""Lists whose titles and words mean nothing to the program, put right in the preview."""

from playwright.sync_api import expect

from tests.browser.mapping import downloaded, drop, upload_scenario
from tests.cases import line_data

HEADER = "Parte;Tramo afectado;Tiempo previsto (min);Estado\n"
CIRCUITS = b"Customer,A End,Z End,Priority\nClinic,A,B,1\nSchool,B,C,2\nKiosk,A,C,3\n"


def test_columns_a_status_and_a_priority_are_corrected_in_the_preview(visit):
    user = visit()
    preview = user.page.get_by_role("dialog")
    upload_scenario(user, line_data(failures=[], virtual_networks=[]))
    user.go("Disaster")
    rows = "Avería 1;AB;90;Abierta\nAvería 2;BC;;Cerrada\nAvería 3;BC;45;Liquidada"
    drop(user, "averías.csv", f"{HEADER}{rows}".encode("cp1252"))
    user.sees("no column holds the link or span. Choose it in the menu above its column.")
    user.sees("Avería 1")
    user.choose("What column 2 holds", "Link")
    user.choose("What column 3 holds", "Repair")
    user.choose("What column 1 holds", "Id")
    user.sees("Liquidada · 1 row · not known")
    expect(preview).not_to_contain_text("--set")
    user.choose('Estado "Liquidada" (1 row) means', "closed")
    user.sees("Marked as closed, so not planned: row 3 (Avería 2) and row 4 (Avería 3).")
    user.press("Add to this scenario")

    user.page.reload()
    user.settle()
    drop(user, "más.csv", f"{HEADER}Avería 4;BC;30;Abierta\nAvería 5;AB;5;Liquidada".encode())
    user.sees("that you made for the last file")
    user.press("Add to this scenario")

    drop(user, "circuits.csv", CIRCUITS)
    user.sees('If 1 is the most urgent, correct the field "The top priority is".')
    user.choose("The top priority is", "lowest")
    user.sees("Clinic (1) outweighs Kiosk (3)")
    user.type('Priority "1" (1 row) has the weight', 20)
    user.press("Add to this scenario")

    saved = downloaded(user)
    jobs = [(job["id"], job["link"], job["repair_hours"]) for job in saved["failures"]]
    assert jobs == [("Avería 1", "AB", 1.5), ("Avería 4", "BC", 0.5)]
    weights = {vn["id"]: vn.get("priority", 1) for vn in saved["virtual_networks"]}
    assert weights == {"Clinic": 20, "School": 2, "Kiosk": 1}
