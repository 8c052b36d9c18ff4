"""The package works away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from netbuild.kernels.cache import kernel_files
from netbuild.paths import PACKAGE
from tests.browser.harness import ROOT, serve


def wheel(folder):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    return next(folder.glob("*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


def lend_kernels(package):
    """Numba takes a cached kernel if the source's time and size agree, so equal sources get this checkout's."""
    for source in kernel_files():
        twin = package / source.relative_to(PACKAGE)
        if twin.exists() and twin.read_bytes() == source.read_bytes():
            shutil.copystat(source, twin)
    for cached in (path for kind in ("nbi", "nbc", "stamp") for path in PACKAGE.rglob(f"*.{kind}")):
        twin = package / cached.relative_to(PACKAGE)
        twin.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(cached, twin)


@pytest.mark.parametrize("source", [wheel, git_url])
def test_netbuild_starts_the_whole_app_and_solves(source, new_visitor, tmp_path):
    # A new environment that borrows the dependencies, but not the checkout, from this one.
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python, netbuild = (Path(paths["scripts"], name) for name in ("python", "netbuild"))
    install = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    subprocess.run([python, *install, source(tmp_path)], cwd=tmp_path, check=True)
    found = subprocess.check_output([python, "-c", "import netbuild.paths as p; print(p.APP_ROOT)"], cwd=tmp_path)
    assert os.fsdecode(found).startswith(str(home.resolve()))
    if source is not wheel:  # one start with nothing compiled is enough
        lend_kernels(Path(paths["purelib"], "netbuild"))

    with serve(tmp_path / "log", [netbuild], tmp_path) as (address, _):
        visitor = new_visitor(address, theme="dark")
        visitor.page.goto(address)
        visitor.page.wait_for_selector(".player", timeout=180_000)
        assert (
            visitor.page.locator(".stApp").evaluate("app => getComputedStyle(app).backgroundColor") == "rgb(18, 23, 34)"
        )
        for page, text in [
            ("Network", "Bring your own"),
            ("Compare", "they part"),
            ("Experiments", "Stored results"),
            ("Learn", "How central"),
        ]:
            visitor.visit(page).sees(text)
        visitor.page.goto("about:blank")
    solved = subprocess.check_output(
        [netbuild, "solve", "figure-2", "--algorithm", "imp-center", "--json"], cwd=tmp_path
    )
    assert json.loads(solved)["ties"] == [29, 12, 25]
