"""The tab "Import" in headless Chromium. The user types nothing but names and values."""

import re
import shutil
import subprocess

from openpyxl import Workbook

import rbd
from rbd.bands import figure
from tests.app.browsing import expect
from tests.app.deciding import correct_sif_1004_and_download_the_pdf
from tests.plants.test_plants import PLANTS, assert_are_twins

MARKUP = '<img src=x onerror=alert(1)> {{ 7*7 }} "# \\'


def drop_plant(user, plant, state):
    user.drop(f"{plant}.xlsx", (PLANTS / f"{plant}.xlsx").read_bytes())
    user.wait_for(f"{plant}.rbd", state)


def answering(user, action):
    """Do an action that writes the map, and wait until the list of points has followed."""
    before = user.see(".points").inner_text()
    action()
    expect(user.see(".points:not(.waiting)")).not_to_have_text(before, use_inner_text=True)


def take(user, way):
    answering(user, user.see(".point.chosen .way", has_text=way).click)


def open_form(user, way):
    user.see(".point.chosen .way", has_text=way).click()


def apply(user):
    answering(user, lambda: user.submit("Apply"))


def say_what_sheet_is(user, sheet, meaning):
    user.page.get_by_role("tab", name=sheet).click()
    expect(user.page.get_by_role("grid", name=f"Sheet {sheet}")).to_be_visible()
    user.see(".about-sheet button").click()
    user.form.get_by_role("radio", name=meaning).click()
    apply(user)


def sees_twin(user, plant):
    expect(user.see(".onwards")).to_be_visible()
    assert_are_twins(rbd.parse(user.text(), folder=user.server.folder), rbd.load(PLANTS / f"{plant}.rbd"))


def test_from_the_unmapped_station_to_its_twin_and_on_to_a_corrected_function_and_the_pdf(user):
    drop_plant(user, "station", "fresh")
    take(user, "as cause and effect matrix")
    say_what_sheet_is(user, "LOPA", "LOPA worksheet:")
    user.see(".point-title", has_text="Needs UPS-110").click()
    expect(user.see("#grid-cursor")).to_have_text("Needs UPS-110")
    expect(user.see("#grid-cursor")).to_have_attribute("data-mark", "open")
    expect(user.see(".drawing")).to_contain_text("21-CB-001")
    take(user, "cannot act without UPS-110")
    expect(user.see(".standing")).to_contain_text("NO FIGURE")
    take(user, "“HOLD 3: second valve?” is a remark")
    open_form(user, "for UPS-110 alone")
    user.fill("Proof test interval", "24")
    user.choose("Unit", "months")
    apply(user)
    sees_twin(user, "station")
    user.press("Show the verdicts")
    user.sees_verdicts_of(rbd.parse(user.text(), folder=user.server.folder))
    promised, pdf = correct_sif_1004_and_download_the_pdf(user)
    twin = (PLANTS / "station.rbd").read_text(encoding="utf-8")
    with_second_valve = twin.replace("SIS-01, 10-XV-111)", "SIS-01, 1oo2(10-XV-111, Second, beta = 10%))")
    expected = rbd.parse(with_second_valve + "Second: FD-14-set(proof_test = 12 months)\n")
    assert promised == figure(rbd.verify(expected, block="SIF-1004")[0].achieved)
    if shutil.which("pdftotext"):
        printed = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout
        assert re.search(f"SIF-1004.*{promised}", printed)
    assert (user.server.folder / "station.xlsx").read_bytes() == (PLANTS / "station.xlsx").read_bytes()


def test_a_workbook_that_does_not_load_is_mapped_from_the_keyboard_and_its_map_is_found_again(user):
    drop_plant(user, "loops", "broken")
    keys = user.page.keyboard
    expect(user.see("#grid-cursor")).to_have_attribute("data-mark", "error")
    expect(user.see(".drawing svg")).to_have_count(0)
    user.see(".point-title").focus()
    for way in ("before the last “.”", "chains", "from the notes"):
        expect(user.see(".point.chosen .point-title")).to_be_focused()
        keys.press("Tab")
        expect(user.see(".way:focus")).to_contain_text(way)
        answering(user, lambda: keys.press("Enter"))
    sees_twin(user, "loops")
    expect(user.see(".drawing svg")).to_be_visible()
    keys.press("Control+z")
    expect(user.see(".point")).not_to_have_count(0)
    keys.press("Control+y")
    expect(user.see(".all-settled")).to_be_visible()
    keys.press("Control+s")
    expect(user.see(".file-state")).to_have_text("saved")
    saved = user.text()
    user.open("between.rbd", "Trip = series(A)\nA: (pfd = 1e-3)\n")
    expect(user.page.get_by_role("tab", name="Import")).to_be_hidden()
    drop_plant(user, "loops", "fresh")
    assert user.text() == saved


def test_a_default_is_entered_where_no_sheet_gives_it(user):
    drop_plant(user, "tank_farm", "broken")
    expect(user.see(".drawing svg")).to_be_visible()
    take(user, "Ignore the sheet")
    take(user, "is a remark")
    # A click on the title must not draw the ways again, or the click that follows it at once is lost.
    title_and_way = user.see(".point.chosen button", has_text=re.compile("^Error|Enter a default"))
    title_and_way.evaluate_all("(buttons) => buttons.forEach((button) => button.click())")
    user.form.get_by_role("textbox").fill("0 h")
    apply(user)
    sees_twin(user, "tank_farm")


def test_a_cover_sheet_gives_its_defaults_and_a_double_click_answers_only_one_point(user):
    drop_plant(user, "reactor", "broken")
    take(user, "as defaults")
    user.see(".point-title", has_text="MTTR / MRT").first.click()
    open_form(user, "Say what “MTTR")
    user.choose("Meaning", "Downtime after a detected failure (MTTR)")
    user.choose("Unit", "h")
    apply(user)
    leaving_out = re.compile("is a remark|Ignore")
    user.see(".way", has_text=leaving_out).evaluate("(way) => way.dispatchEvent(new MouseEvent('click', {detail: 2}))")
    for left in (4, 3, 2, 1):
        expect(user.see(".point")).to_have_count(left)
        take(user, leaving_out)
    sees_twin(user, "reactor")


def test_a_long_sheet_draws_only_its_visible_rows_and_a_column_gets_no_unit_by_itself(user):
    book = Workbook()
    book.active.append(["Tag", "Lambda DU (FIT)", MARKUP])
    for number in range(1, 1_001):
        book.active.append([f"XV-{number}", 1000, 12])
    functions = book.create_sheet("<b>SIFs")
    functions.append(["SIF", "Final elements", "Remarks"])
    functions.append(["SIF-1", "XV-1", MARKUP])
    book.save(user.server.folder / "many_rows.xlsx")
    user.pick("many_rows.xlsx")
    user.wait_for("many_rows.rbd", "broken")
    user.page.get_by_role("tab", name="Sheet").click()
    keys, grid = user.page.keyboard, user.page.get_by_role("grid", name="Sheet Sheet")
    user.tab_to(".scroller")
    keys.press("Control+End")
    expect(grid).to_contain_text("XV-1000")
    assert grid.get_by_role("row").count() < 60
    for key in ("Control+Home", "End", "ArrowUp", "Enter"):
        keys.press(key)
    expect(user.form).to_contain_text(MARKUP)
    user.choose("Meaning", "Proof test interval")
    user.press("Apply")
    expect(user.form).to_contain_text("Pick an answer under “Unit”")
    user.choose("Unit", "months")
    apply(user)
    expect(grid).to_be_focused()
    expect(user.see("#grid-cursor")).to_contain_text("Proof test interval, in months")
    expect(user.see(".standing")).to_contain_text("4.37e-3")  # 1 - (1 - exp(-x)) / x with x = 1e-6 * 8760
    user.page.get_by_role("tab", name="<b>SIFs").click()
    expect(user.page.get_by_role("grid", name="Sheet <b>SIFs")).to_be_visible()
    user.page.get_by_role("gridcell", name=MARKUP).dblclick()
    expect(user.form.get_by_role("radio", checked=True)).to_have_count(0)
    user.form.get_by_role("radio", name="Ignore it").click()
    apply(user)
    expect(user.page.get_by_role("gridcell", name=MARKUP)).to_have_attribute("data-mark", "ignored")
    expect(user.see(".importing img")).to_have_count(0)
