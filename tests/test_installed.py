"""The package as a reader installs it, away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
# The dependencies are this environment's, so nothing is fetched.
PIP = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation"]


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    """Built by way of the source archive, so that both are checked."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    if run("git", "rev-parse", "--is-shallow-repository", cwd=ROOT).strip() == "true":
        pytest.skip("in a shallow clone, pip's install from git makes git call itself without end")
    return f"git+{ROOT.as_uri()}"


def test_a_shallow_clone_is_never_installed_from(monkeypatch, tmp_path):
    (tmp_path / ".git").mkdir()
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setitem(globals(), "ROOT", tmp_path)
    monkeypatch.setitem(globals(), "run", lambda *command, cwd: "true\n")
    with pytest.raises(pytest.skip.Exception, match="shallow"):
        git_url(tmp_path)


@pytest.mark.parametrize("source", [wheel, pytest.param(git_url, marks=pytest.mark.slow)])
def test_check_runs_and_a_copied_chapter_executes(source, tmp_path):
    target = tmp_path / "installed"
    run(*PIP, "--target", target, source(tmp_path))
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    where = "from salmonbook._core.files import shipped; print(shipped('data'))"
    assert Path(run(sys.executable, "-c", where, **away).strip()).is_relative_to(target.resolve())

    command = shutil.which("salmonbook", path=target / "bin")
    assert "that can be checked differ" in run(command, "check", "clark2006", **away)
    run(command, "chapters", "mine", **away)
    for chapter in ("07-petersen", "14-your-own-data"):
        checked = run(
            sys.executable,
            "-m",
            "pytest",
            "--nbval",
            "--nbval-current-env",
            "--nbval-sanitize-with",
            ROOT / "tests/nbval.cfg",
            f"mine/{chapter}.ipynb",
            **away,
        )
        assert " passed" in checked
