"""An explorer in Firefox and WebKit, worked by a script in its page that reports to the server."""

import json
import os
import queue
import shutil
import signal
import subprocess
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote

import pytest

from ordlib.explore import tau_c
from tests.site import harness

PAGE = "book/chapters/tau-c.html"
DRIVER = b"""<script type="module">
  const form = document.querySelector("#explorer-bounds");
  const report = async () => {
    if (!["ready", "error"].includes(form.dataset.state)) return;
    const image = form.querySelector("img");
    await image.decode();
    const sentence = form.querySelector("output").textContent;
    const seen = [navigator.userAgent, form.dataset.state, sentence, image.src.slice(0, 19)];
    fetch(`report?${encodeURIComponent(JSON.stringify(seen))}`);
  };
  new MutationObserver(report).observe(form, { attributeFilter: ["data-state"] });
  const slider = form.querySelector("[name=n]");
  slider.value = 90;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
</script>"""
# With no names resolved and no proxy, Firefox can reach only the address that it is given.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "app.update.enabled": False,
    "browser.aboutwelcome.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


def required(program, name):
    if program is None:
        (pytest.fail if harness.is_ci() else pytest.skip)(f"No {name} was found.")
    return program


@pytest.fixture
def firefox(tmp_path):
    program = required(shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox")
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items())
    (tmp_path / "user.js").write_text("\n".join(lines), encoding="utf-8")
    return [program, "--headless", "--no-remote", "--profile", tmp_path]


@pytest.fixture
def webkit():
    """The small browser that comes with WebKitGTK. It cannot do without a display."""
    program = required(next(Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser"), None), "WebKit")
    return [required(shutil.which("xvfb-run"), "xvfb-run"), "--auto-servernum", program]


@contextmanager
def running(command, home):
    """Run a program, and at the end stop it and all that it has started."""
    environment = os.environ | {"HOME": str(home), "GDK_BACKEND": "x11"}
    with subprocess.Popen(command, env=environment, start_new_session=True) as process:
        try:
            yield
        finally:
            if os.name == "posix":
                os.killpg(process.pid, signal.SIGTERM)
            else:
                process.terminate()


@pytest.mark.parametrize(("name", "engine"), [("firefox", "Gecko/"), ("webkit", "AppleWebKit/605")])
def test_an_explorer_gives_the_numbers_of_native_python(name, engine, site, tmp_path, request):
    command = request.getfixturevalue(name)
    reports = queue.Queue()

    class Driving(harness.SubPathHandler):
        def send_head(self):
            if "/report?" in self.path:
                reports.put(json.loads(unquote(self.path.partition("?")[2])))
            elif not self.path.endswith(PAGE):
                return super().send_head()
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            return BytesIO((site / PAGE).read_bytes() + DRIVER)

    with harness.serve(site, Driving) as address, running([*command, address + PAGE], tmp_path):
        agent, *seen = reports.get(timeout=180)
    assert engine in agent
    assert seen == ["ready", tau_c.bounds.run(n=90).sentence, "data:image/svg+xml,"]
