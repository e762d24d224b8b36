"""Deciding in headless Chromium, and a workbench that is killed."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager

import openpyxl

import rbd
from tests.app.browsing import EDITOR, User, expect
from tests.app.conftest import Server
from tests.support import ROOT

NAME = "<img src=x onerror=alert(1)>{{7*7}} #"
PLANT = f"""default(proof_test = 1 y, proof_coverage = 100%)
PT-1, "PT {NAME}": (lambda_du = 1000 FIT)
XV-1, XV-2: (lambda_du = 1500 FIT)
XV-3: (lambda_du = 3000 FIT)
Trip = series(1oo2(PT-1, "PT {NAME}"), 1oo2(XV-1, XV-2, beta = 10%))
"Weak {NAME}" = series(XV-3)
require Trip(rrf = 1000)
require "Weak {NAME}"(rrf = 100)
hazard "Burst {NAME}"(tolerable = 1e-4/y)
scenario Blocked(hazard = "Burst {NAME}", frequency = 0.1/y, layers = [Trip])
hazard Spill(tolerable = 1e-3/y)
scenario Overfill(hazard = Spill, frequency = 0.1/y, layers = ["Weak {NAME}"])
"""


def wait_for_text(user, text):
    user.page.wait_for_function(f"(text) => {EDITOR}.state.doc.toString() === text", arg=text)


def test_a_condition_is_justified_and_withdrawn_from_the_keyboard(user):
    user.open("justified.rbd", PLANT)
    keys, reason = user.page.keyboard, f'See "{NAME}"'
    user.page.get_by_role("button", name="Show conditions").focus()
    keys.press("Enter")
    expect(user.see(".condition.open")).to_contain_text("no_cause")
    user.tab_to(".condition textarea")
    keys.press("Enter")
    expect(user.see(".condition [role=alert]")).to_contain_text("Write why")
    keys.insert_text(f"{reason}\nrequire Trip(sil = 1)")
    keys.press("Enter")
    expect(user.see(".condition.justified .quotation")).to_have_text(f"{reason} require Trip(sil = 1)")
    expect(user.see(".function .verdict")).to_contain_text("met, justified: no_cause")
    expect(user.see(".plant .status").first).to_have_text("met, justified: no_cause")
    statement = rf'justify no_cause for PT-1, "PT {NAME}" "See \"{NAME}\" require Trip(sil = 1)"'
    wait_for_text(user, f"{PLANT}{statement}\n")
    user.tab_to(".condition button", most=1)
    keys.press("Enter")
    expect(user.see(".function .verdict")).to_contain_text("met if: no_cause")
    wait_for_text(user, PLANT)


def test_an_option_is_applied_from_the_keyboard_and_undone(user):
    user.open("improved.rbd", PLANT)
    user.see(".plant tbody tr", has_text="Weak").click()
    user.press("Show options")
    expect(user.see(".card.today")).to_contain_text("1.30e-2")  # 1 - (1 - exp(-x)) / x for x = 3e-6 * 8760
    expect(user.see(".card").nth(1)).to_contain_text("6.54e-3")  # the same for half of x
    user.see(".card").nth(2).get_by_role("button", name="Show diagram").click()
    expect(user.form.locator("img")).to_be_visible()
    user.page.keyboard.press("Escape")
    expect(user.form).to_have_count(0)
    user.page.get_by_role("tab", name="Options").focus()
    user.tab_to(".card button", most=3)
    user.page.keyboard.press("Enter")
    expect(user.see(".function .verdict")).to_contain_text("6.54e-3")
    expect(user.see(".view")).to_be_focused()
    user.sees_verdicts_of(rbd.parse(PLANT, settings=["XV-3.proof_test=6 months"]))
    user.press("Undo")
    user.sees_verdicts_of(rbd.parse(PLANT))
    wait_for_text(user, PLANT)


def test_a_plan_is_opened_applied_downloaded_and_undone(user):
    user.open("planned.rbd", PLANT)
    plan, apply = rbd.plan(rbd.parse(PLANT)), user.page.get_by_role("button", name="Apply the plan")
    user.press("Test plan", "tab")
    expect(apply).to_be_disabled()
    user.press("Find the plan")
    user.see(".padded:visible").get_by_role("link", name="PT-1").press("Enter")
    expect(user.form.locator("td:first-child")).to_have_text(["PT-1", f"PT {NAME}"])
    user.submit("Close")
    apply.dblclick()
    expect(user.page.get_by_role("button", name="The model has this plan")).to_be_disabled()
    user.sees_verdicts_of(plan.model)
    wait_for_text(user, "\n".join([PLANT, "# The test plan", *plan.statements, ""]))
    with user.page.expect_download() as download:
        user.press("Download the plan")
    assert download.value.suggested_filename == "planned-test-plan.xlsx"
    with download.value.path().open("rb") as stream:
        months = {row[0]: row[2] for row in openpyxl.load_workbook(stream).active.values}
    assert months["XV-3"] == 6
    user.press("Undo")
    expect(user.see(".padded:visible .outdated")).to_be_visible()
    expect(apply).to_be_disabled()
    wait_for_text(user, PLANT)


def test_the_hazards_have_a_table_and_an_outage_hides_no_loss(user):
    user.open("outage.rbd", PLANT)
    user.press("Hazards", "tab")
    expect(user.see(".hazards .pickable td:last-child")).to_have_text(["NOT MET", "met if: no_cause"])
    user.page.get_by_role("link", name=f"Burst {NAME}").press("Enter")
    expect(user.see(".hazard")).to_contain_text("Blocked")
    expect(user.see(".hazard .condition.open")).to_contain_text("no_cause")
    user.press("Verdicts", "tab")
    user.view("Diagram").locator("[data-key=XV-1]").click()
    user.press("Put out of service")
    user.submit("Put out of service")
    pane = user.see(".outage")
    expect(pane.locator("tr", has_text="Trip")).to_contain_text(
        "6.57e-3"
    )  # 6.54e-3 for one valve, 2.5e-5 for the sensors
    expect(pane.locator("tr", has_text="Burst")).to_contain_text("ABOVE")
    expect(pane.locator("svg")).to_contain_text("BYPASSED")
    expect(pane.locator("svg")).not_to_contain_text(re.compile(r"\d\.\d\de-\d"))
    pane.locator("[data-key=XV-2]").press("Enter")
    user.form.get_by_role("radio", name="Failed").press("Space")
    user.submit("Put out of service")
    expect(pane.locator("tr", has_text="Trip")).to_contain_text("DEFEATED")
    for tab in ("Hazards", "What if", "Test plan", "Uncertainty", "Verdicts"):
        user.press(tab, "tab")
        expect(user.see(".outage-banner:visible")).to_contain_text("XV-1 is bypassed, XV-2 was found failed")
    expect(user.see(".plant")).to_have_css("filter", "grayscale(1)")
    user.type_over("XV-1, XV-2:", "#")
    user.press("Show the outage")
    expect(pane).to_contain_text("This outage has no figures")
    expect(pane.locator("table")).to_have_count(0)
    # Both clicks leave the browser before the server has answered the first.
    pane.locator(".device button").evaluate_all("(buttons) => buttons.forEach((button) => button.click())")
    expect(user.see(".in-outage, img[src=x]")).to_have_count(0)


@contextmanager
def running_until_killed(model, port=0):
    command = [sys.executable, "-m", "rbd", "app", model, "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=ROOT) as process:
        try:
            yield Server(process.stdout.readline().strip(), model.parent)
        finally:
            process.kill()


def wait_for_a_copy_of(folder, text):
    deadline = time.monotonic() + 30
    while not any(copy.read_text().endswith(text) for copy in folder.glob(".rbd-unsaved-*")):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_unsaved_text_survives_a_killed_server_in_the_old_tab_and_at_the_next_start(chromium, tmp_path):
    saved = "A: (pfd = 0.002)\nTrip = series(A)\nrequire Trip(rrf = 100)\n"
    (model := tmp_path / "killed.rbd").write_text(saved)
    context, typed = chromium.new_context(), saved.replace("0.002", "0.003")
    with running_until_killed(model) as first:
        old = User(context.new_page(), first)
        old.page.goto(first.address)
        old.wait_for(model.name)
        old.type_over("0.002", "0.003")
        wait_for_a_copy_of(tmp_path, typed)
    expect(old.see(".connection")).to_contain_text("has stopped")
    expect(old.see(".results")).to_have_css("filter", "grayscale(1)")
    with running_until_killed(model, first.port) as second:
        expect(old.see(".connection")).to_contain_text("has been started again")
        assert old.text() == typed
        old.type_over("100", "200")
        expect(old.see(".connection")).to_contain_text("in this tab alone")
        with old.page.expect_download() as download:
            old.press("Download the text")
        assert download.value.suggested_filename == model.name
        assert download.value.path().read_text() == typed.replace("100", "200")
        new = User(context.new_page(), second)
        new.page.goto(second.address)
        expect(new.see(".recovered")).to_contain_text("Unsaved text of killed.rbd")
        new.press("Restore")
        new.sees_verdicts_of(rbd.parse(typed))
        assert model.read_text() == saved
        new.press("Save")
        expect(new.see(".file-state")).to_have_text("saved")
        assert (model.read_text(), new.faults) == (typed, [])
    context.close()


def test_an_edit_of_a_text_of_over_a_megabyte_is_saved(user):
    user.open("megabyte.rbd", text := "A: (pfd = 0.002)\nTrip = A\n" + f"#{'-' * 999}\n" * 1_100)
    user.type_over("0.002", "1")
    user.page.keyboard.press("Control+s")
    user.wait_for("megabyte.rbd")
    expect(user.see(".file-state")).to_have_text("saved")
    assert (user.server.folder / "megabyte.rbd").read_text() == text.replace("0.002", "1")
