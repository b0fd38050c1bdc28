"""Start the app and drive it as a user would. The benchmark uses this too."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

import halieut
from halieut.files.scenario_reader import load_upload

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
# In ms. A first run compiles its kernel, perhaps on a busy machine.
PATIENCE = 300_000

expect.set_options(timeout=PATIENCE)


@contextmanager
def running_app(folder):
    """Give its address. Runs are saved in `folder`, and its errors go to a file there."""
    command = [
        sys.executable,
        "-m",
        "halieut",
        "app",
        "--no-browser",
        "--port",
        "0",
        "--lang",
        "en",
    ]
    # NiceGUI changes its ways when it sees pytest's variable.
    environment = {k: v for k, v in os.environ.items() if k != "PYTEST_CURRENT_TEST"}
    with (
        Path(folder, "errors.txt").open("w") as errors,
        subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            found = re.search(r"http://\S+", server.stdout.readline())
            assert found, Path(errors.name).read_text()
            yield found[0]
        finally:
            server.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
            try:
                server.wait(60)
            finally:
                server.kill()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser
        browser.close()


class User:
    """One tab. `faults` gathers its console errors, and any request that would leave the app."""

    def __init__(self, context, address):
        self.faults, self.address = [], address
        self.page = page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("websocket", lambda socket: self._check(socket.url.replace("ws:", "http:", 1)))
        page.route(re.compile(f"^(?!{re.escape(address)}/)"), self._block)
        page.goto(address)
        expect(page.locator("[data-page=start]")).to_be_visible()

    def _check(self, url):
        if not url.startswith(f"{self.address}/"):
            self.faults.append(f"a request to {url}")

    def _block(self, route):
        self._check(route.request.url)
        route.abort()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        expect(self.page.get_by_role("tab", name=name, exact=True, selected=True)).to_be_visible()

    def go(self, page):
        """By its place in the header, whatever the language."""
        order = ["start", "scenario", "play", "explore", "runs", "studies", "assess"]
        self.page.locator("header [role=tab]").nth(order.index(page)).click()
        expect(self.page.locator(f"[data-page={page}]")).to_be_visible()

    def speak(self, code):
        self.press({"en": "English", "fr": "Français"}[code])
        expect(self.page.locator("html")).to_have_attribute("lang", code)

    def open_example(self, name):
        self.page.locator(f"[data-example={name}]").click()
        expect(self.page.locator("[data-page=scenario] .results dl")).to_be_visible()

    def from_menu(self, button, item, within=None):
        self.press(button, within)
        self.page.get_by_role("menuitem", name=item, exact=True).click()
        expect(self.page.get_by_role("menuitem")).to_have_count(0)

    def choose(self, label, option, within=None):
        box = (within or self.page).get_by_role("combobox", name=label, exact=True)
        box.click()
        if box.get_attribute("type") == "search" and box.is_editable():
            box.fill(option)  # a long list shows only its first entries
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.keyboard.press("Escape")
        expect(self.page.locator(".q-menu")).to_have_count(0)

    def edit_option(self, label):
        """This draws the page anew, and a click on the old one would be lost."""
        old = self.page.locator("[data-page]").element_handle()
        self.choose("Option being edited", label)
        old.wait_for_element_state("hidden")

    def box(self, label, within=None):
        return (within or self.page).get_by_role("textbox", name=label, exact=True)

    def type(self, label, text, within=None):
        self.box(label, within).fill(text)
        self.box(label, within).press("Enter")

    def name_it(self, name):
        dialog = self.page.get_by_role("dialog")
        dialog.get_by_role("textbox").fill(name)
        self.press("OK", dialog)
        expect(dialog).to_have_count(0)

    def entry(self, key):
        return self.page.locator(f'[data-key="{key}"]')

    def figure(self, name):
        return self.page.locator(f'[data-chart="{name}"]')

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def upload(self, button, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        chooser.value.set_files(content if isinstance(content, Path) else file)

    def download(self, item, button="Download", within=None):
        with self.page.expect_download() as download:
            self.from_menu(button, item, within)
        return Path(download.value.path()).read_bytes()

    def scenario(self):
        """As it would be downloaded."""
        return load_upload(self.download("Scenario (TOML)"), "scenario.toml")

    def sees_result(self, scenario, output="catch"):
        """Wait until the chart's last point is what the scenario gives outside the app."""
        value = halieut.run(scenario).annual[output].iloc[-1]
        self.page.wait_for_function(_HAS_POINT, arg=[output, value, scenario._settings.last_year])


_HAS_POINT = """([name, value, year]) =>
    [...document.querySelectorAll(`[data-chart=${name}] .mark-symbol.role-mark path`)]
        .map(mark => mark.__data__.datum)
        .some(point => point.year === year && Math.abs(point.value / value - 1) < 1e-5)"""
