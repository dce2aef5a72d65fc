"""The site in Firefox. Playwright drives only its own build, so this speaks Marionette itself."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest

import salmonbook as sb
from salmonbook import explorers
from tests.browser.conftest import PATIENCE, unavailable
from tests.browser.test_site_explorers import CREEK, PLANNER, chapter_of

QUICK = "07-petersen"
ENTER = "\ue007"
PREFERENCES = {
    "marionette.port": 0,
    # All but loopback goes to a proxy that refuses it, and no name is looked up.
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.allow_bypass": False,
    "network.proxy.failover_direct": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    # Firefox's own errands.
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.update.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.unified": False,
}
# Firefox heeds the two preferences for updates and remote settings only with the first of these.
ENVIRONMENT = {"MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}
RUN_ALL = """return jupyterapp.commands.execute("notebook:clear-all-cell-outputs")
    .then(() => jupyterapp.commands.execute("notebook:run-all-cells"))
    .then(() => jupyterapp.shell.currentWidget.model.toJSON().cells)"""


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE / 1000
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Firefox never gave {what}"
        time.sleep(0.2)
    return found


class Marionette:
    """Each message is its length, a colon and some JSON."""

    def __init__(self, stream):
        self.stream = stream
        self.receive()
        self.send("NewSession", timeouts={"implicit": PATIENCE, "script": 2 * PATIENCE})

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)) != b":":
            assert byte, "Firefox has stopped"
            length += byte
        return json.loads(self.stream.read(int(length)))

    def send(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%b" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert not error, error
        return result.get("value")

    def on(self, selector, command, **parameters):
        (element,) = self.send("FindElement", using="css selector", value=selector).values()
        return self.send(command, id=element, **parameters)

    def type(self, selector, text):
        self.on(selector, "ElementClear")
        self.on(selector, "ElementSendKeys", text=f"{text}{ENTER}")

    def expect(self, selector, text):
        script = "return document.querySelector(arguments[0])?.textContent.includes(arguments[1])"
        wait_for(lambda: self.send("ExecuteScript", script=script, args=[selector, text]), text)


@pytest.fixture
def firefox(site, tmp_path):
    names = [os.environ.get("SALMONBOOK_FIREFOX", "firefox-esr"), "firefox"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("Firefox is not on the PATH: install it, or set SALMONBOOK_FIREFOX")
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))  # held, and never listened on
        proxy = {f"network.proxy.{kind}_port": dead.getsockname()[1] for kind in ("http", "ssl")}
        lines = (f"user_pref({json.dumps(pair)[1:-1]});" for pair in (PREFERENCES | proxy).items())
        (tmp_path / "user.js").write_text("\n".join(lines))
        command = [path, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
        process = subprocess.Popen(command, env=os.environ | ENVIRONMENT | {"HOME": str(tmp_path)})
        try:
            file = tmp_path / "MarionetteActivePort"
            port = int(wait_for(lambda: file.exists() and file.read_text(), "its port"))
            connection = socket.create_connection(("127.0.0.1", port), 3 * PATIENCE / 1000)
            with connection, connection.makefile("rwb") as stream:
                yield Marionette(stream)
        finally:
            process.terminate()
            process.wait(60)


@pytest.mark.slow
def test_a_question_an_explorer_a_workup_and_a_chapter(firefox, site):
    firefox.send("Navigate", url=f"{site}/chapters/{QUICK}.html")
    firefox.type(".sb-question form input", -1)
    firefox.expect(".sb-question form [role=status]", "Not quite")

    firefox.send("Navigate", url=f"{site}/{chapter_of(PLANNER)}")
    form = f"form[data-name={PLANNER}][data-state]"
    for name, entry in CREEK.items():
        firefox.type(f"{form} [name={name}]", entry)
    firefox.expect(f"{form} .sb-readout", getattr(explorers, PLANNER)().readout(**CREEK))

    firefox.send("Navigate", url=f"{site}/chapters/your-file.html")
    firefox.on("[name=kind] [value=weir]", "ElementClick")
    firefox.on("[name=file]", "ElementSendKeys", text=str(sb.template("weir")))
    firefox.on(".sb-page-form [type=submit]", "ElementSendKeys", text=ENTER)
    (fish,) = sb.workup(sb.template("weir"), "weir").estimates["estimate"]
    firefox.expect(".sb-result-panel .headline", f"{fish:,.0f} fish")

    firefox.send("Navigate", url=f"{site}/lite/notebooks/index.html?path={QUICK}.ipynb")
    firefox.expect(".sb-bar [role=status]", "ready")
    cells = firefox.send("ExecuteScript", script=RUN_ALL, args=[])
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    assert [output for output in outputs if output["output_type"] == "error"] == []
    assert code[-1]["execution_count"] and any("image/png" in o.get("data", {}) for o in outputs)
