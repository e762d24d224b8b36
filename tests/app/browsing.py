"""A user of the workbench in headless Chromium. Any console error or outside request fails the test."""

import base64
import re
import shutil

import pytest

import rbd
from rbd.views import verdicts

api = pytest.importorskip("playwright.sync_api")
expect = api.expect
expect.set_options(timeout=30_000)
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
EDITOR = "getElement(document.querySelector('.editor')).view"
DROP = """([name, data, size]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0)), new Uint8Array(size)], name));
    const drop = new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true});
    document.querySelector('.cm-content').dispatchEvent(drop);
}"""


class User:
    def __init__(self, page, server):
        self.page, self.server, self.faults = page, server, []
        self.see = page.locator
        page.on("console", lambda said: said.type in ("error", "warning") and self.faults.append(said.text))
        page.on("pageerror", lambda error: self.faults.append(error))
        page.on("dialog", lambda dialog: self.faults.append(dialog.message))
        for event in ("request", "websocket"):
            page.on(event, lambda request: self._check(request.url))

    def _check(self, address):
        if not re.match(rf"data:|(blob:http|http|ws)://127\.0\.0\.1:{self.server.port}/", address):
            self.faults.append(address)

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).last.click()

    def view(self, name):
        self.press(name, "tab")
        return self.see(f'.view:not(.waiting)[aria-label="{name}"]')

    def pick(self, name):
        self.press("Open")
        self.see(".choice .name").get_by_text(name, exact=True).last.click()

    def open(self, name, text):
        (self.server.folder / name).write_text(text, encoding="utf-8")
        self.pick(name)
        self.wait_for(name)

    def drop(self, name, data, padding=0):
        self.page.evaluate(DROP, [name, base64.b64encode(data).decode(), padding])

    def wait_for(self, name, state="fresh"):
        expect(self.see(".file-name")).to_have_text(name)
        self.page.wait_for_selector(f"body:not(.unanswered) [data-state={state}]")

    def text(self):
        return self.page.evaluate(f"{EDITOR}.state.doc.toString()")

    def type_over(self, old, new):
        start = self.text().index(old)
        change = {"selection": {"anchor": start, "head": start + len(old)}, "scrollIntoView": True}
        self.page.evaluate(f"(change) => {{ {EDITOR}.dispatch(change); {EDITOR}.focus() }}", change)
        self.page.keyboard.type(new)

    def sees_verdicts_of(self, model):
        rows = [verdicts.row(verdict) for verdict in rbd.verify(model)]
        expect(self.see(".plant td")).to_have_text([cell for row in rows for cell in row])

    def show_text(self, is_open):
        button = self.page.get_by_role("button", name="Text", exact=True)
        if (button.get_attribute("aria-pressed") == "true") != is_open:
            button.click()
        expect(button).to_have_attribute("aria-pressed", str(is_open).lower())

    @property
    def form(self):
        return self.page.get_by_role("dialog")

    def fill(self, label, text):
        self.form.get_by_label(label, exact=True).fill(text)

    def choose(self, label, option):
        """Pick an option. A long list is searched, because it may still move just after it has been scrolled."""
        field = self.form.get_by_label(label, exact=True).last
        field.click()
        if field.evaluate("(field) => field.matches('input:not([readonly])')"):
            field.fill(option)
        self.press(option, "option")

    def submit(self, action):
        """Press the button of a form, and wait until the form has been accepted."""
        self.form.get_by_role("button", name=action, exact=True).click()
        expect(self.form).to_have_count(0)

    def tab_to(self, selector, most=80):
        for _ in range(most):
            self.page.keyboard.press("Tab")
            if self.page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")
