import hashlib
import json
import os
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import pytest

from tools import runtime

FILES = {"pyodide.js": b"the loader", "numpy.whl": b"a package"}


@pytest.fixture
def place(tmp_path, monkeypatch):
    """Place a runtime of two small files, from a named folder and a carrier that hold these."""
    wanted = {name: hashlib.sha256(content).hexdigest() for name, content in FILES.items()}
    monkeypatch.setattr(runtime, "checksums", lambda: wanted)
    monkeypatch.setattr(runtime, "PURE_PYTHON", ("comm",))

    def run(named, carried):
        (tmp_path / "named").mkdir(exist_ok=True)
        for name, content in named.items():
            (tmp_path / "named" / name).write_bytes(content)
        monkeypatch.setattr(runtime, "from_carrier", lambda names: carried.items())
        runtime.place(tmp_path / "site", tmp_path / "cache", tmp_path / "named")
        return json.loads((tmp_path / "site/runtime.json").read_text())

    return run


def test_a_wrong_file_is_rejected_and_the_next_source_is_tried(place, tmp_path, capsys):
    assert place(FILES | {"numpy.whl": b"altered"}, FILES)["pyodide"] == "pyodide/"
    assert "Rejected numpy.whl" in capsys.readouterr().out
    assert (tmp_path / "site/pyodide/numpy.whl").read_bytes() == FILES["numpy.whl"]
    assert (tmp_path / "site/licences/pyodide.txt").exists()


def test_the_cache_serves_alone_and_is_checked_each_time(place, tmp_path, capsys):
    place({}, FILES)
    assert place({}, {})["pyodide"] == "pyodide/"
    (tmp_path / "cache/pyodide.js").write_bytes(b"altered")
    assert place({}, {"pyodide.js": b"altered too"})["pyodide"] == runtime.DISTRIBUTION
    said = capsys.readouterr().out
    assert said.count("Rejected pyodide.js") == 2 and "Pyodide's own distribution" in said
    assert not (tmp_path / "site/pyodide").exists()


def test_the_browsers_wheel_has_the_data_and_not_the_chapters(place, tmp_path):
    wheel = tmp_path / "site" / place(FILES, {})["wheels"]["salmonbook"]
    with zipfile.ZipFile(wheel) as archive:
        assert "salmonbook/_shipped/data/templates/weir.csv" in archive.namelist()
        assert not [name for name in archive.namelist() if name.endswith((".ipynb", ".pyc"))]


def test_the_lock_file_agrees_with_the_checksums():
    packages = json.loads((runtime.PINNED / "pyodide-lock.json").read_text())["packages"]
    locked = {package["file_name"]: package["sha256"] for package in packages.values()}
    assert locked and locked.items() <= runtime.checksums().items()


def test_lites_worker_calls_safari_on_a_mac_an_ipad(tmp_path):
    app = SimpleNamespace(outdir=tmp_path, builder=SimpleNamespace(format="html"))
    with pytest.raises(RuntimeError):
        runtime.mend_lite_for_ipads(app, None)
    worker = tmp_path / "lite/extensions/@jupyterlite/pyodide-kernel-extension/static/1.js"
    worker.parent.mkdir(parents=True)
    worker.write_text("// self.loadPyodide")
    runtime.mend_lite_for_ipads(app, None)
    browsers = [("MacIntel", "Safari"), ("MacIntel", "Chrome Safari"), ("Linux", "Safari")]
    script = f"""for (const [platform, userAgent] of {json.dumps(browsers)}) {{
        const navigator = {{ platform, userAgent }};
        {worker.read_text("utf-8")}
        console.log(navigator.platform);
    }}"""
    deno = [sys.executable, "-m", "deno", "run", "-"]
    quiet = os.environ | {"DENO_NO_UPDATE_CHECK": "1"}
    said = subprocess.check_output(deno, input=script, text=True, env=quiet)
    assert said.split() == ["iPad", "MacIntel", "Linux"]
