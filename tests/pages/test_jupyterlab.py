"""The notebooks in a real JupyterLab: from a clone, and from the student's download in an empty environment.

The second needs a package index, for that environment and for nbgrader.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
import zipfile

import pytest

from epineighbors_tools.book import course
from epineighbors_tools.publishing import launch, problem_sets

expect = pytest.importorskip("playwright.sync_api").expect


def assert_a_slider_is_live(browser, tmp_path, start, page=""):
    """Start JupyterLab with the command `start`, run the first chapter, and move its slider."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = [
        *f"--no-browser --ip=127.0.0.1 --port={port} --IdentityProvider.token=test".split(),
        "--expose-app-in-browser",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    home = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [*start, *options]
    log = tmp_path / "log"
    with log.open("w") as output, subprocess.Popen(command, env=os.environ | home, stderr=output) as server:
        try:
            for _ in range(600):
                if "is running at" in log.read_text() or server.poll() is not None:
                    break
                time.sleep(0.2)
            tab = browser.new_page(viewport={"width": 1200, "height": 6000})
            tab.set_default_timeout(120_000)
            tab.goto(f"http://127.0.0.1:{port}/{page}?token=test")
            kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
            tab.wait_for_function(f"{kernel}?.status == 'idle'")
            tab.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
            readout = tab.locator(".widget-html-content")
            expect(readout).to_contain_text("37.8 days apart", timeout=120_000)
            before = tab.locator("img.widget-image").get_attribute("src")
            tab.locator(".noUi-handle").first.press("End")
            expect(tab.locator(".widget-readout").first).to_have_text("1.00%", timeout=30_000)
            expect(readout).not_to_contain_text("37.8 days apart", timeout=30_000)
            expect(tab.locator("img.widget-image")).not_to_have_attribute("src", before, timeout=30_000)
            assert tab.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
            tab.close()
        finally:
            server.terminate()


def test_a_widget_is_live_in_jupyterlab(browser, tmp_path):
    start = [sys.executable, "-m", "epineighbors", "lab", "--out", str(tmp_path / "lab")]
    assert_a_slider_is_live(browser, tmp_path, start)


def test_the_download_has_the_course_and_no_solution_and_the_site_has_no_key(html):
    with zipfile.ZipFile(html / "course/student.zip") as archive:
        texts = {name.partition("/")[2]: archive.read(name).decode() for name in archive.namelist()}
    wanted = {f"chapters/{launch.lab_name(chapter)}" for chapter in course()}
    wanted |= {f"problem-sets/{name}.ipynb" for name in problem_sets.sources()}
    assert wanted == {name for name in texts if name.endswith(".ipynb")} and len(wanted) == 16
    assert not [name for name, text in texts.items() if "It never settles" in text]  # a solution's words
    pages = [file for file in html.rglob("*") if file.suffix in (".html", ".ipynb", ".md", ".js", ".txt")]
    for text in [*texts.values(), *(file.read_text("utf-8") for file in pages)]:
        assert "BEGIN SOLUTION" not in text and "def reference_rate" not in text
    assert "course/student.zip" in (html / "eksin/distancing.html").read_text("utf-8")


def test_the_archive_of_figures_is_in_the_order_of_the_course(html):
    with zipfile.ZipFile(html / "course/figures.zip") as archive:
        pictures = [name.partition("/")[2] for name in archive.namelist() if name.endswith(".png")]
    assert {int(name[:2]) for name in pictures} == set(range(1, 13)) and "01.1-states-2020.png" in pictures


@pytest.fixture(scope="module")
def student(html, tmp_path_factory):
    """The unzipped download, installed in an environment that had nothing."""
    folder = tmp_path_factory.mktemp("student")
    shutil.unpack_archive(html / "course/student.zip", folder)
    folder /= "outbreaks-next-door"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", ".venv"], cwd=folder, check=True)
    install(folder, "-r", "requirements.txt")
    return folder


def install(folder, *what):
    command = [
        sys.executable,
        "-m",
        "uv",
        "pip",
        "install",
        "--quiet",
        "--compile-bytecode",
        "--python",
        ".venv",
    ]
    subprocess.run([*command, *what], cwd=folder, check=True)


@pytest.fixture
def activated(student, monkeypatch):
    monkeypatch.setenv("PATH", f"{student / '.venv/bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.mark.thorough
def test_a_student_needs_only_the_download(browser, student, activated, tmp_path):
    assert not list(student.glob(".venv/lib/*/site-packages/jupyter_book"))
    start = ["jupyter", "lab", "--allow-root", f"--ServerApp.root_dir={student}"]
    assert_a_slider_is_live(browser, tmp_path, start, "lab/tree/chapters/01-networked-seir.ipynb")
