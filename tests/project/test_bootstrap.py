import importlib.util
import shutil
import site
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("packages", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_folder_with_accents_is_found_in_any_encoding(tmp_path, monkeypatch, packages):
    clone = tmp_path / "Área de Trabalho/João"
    path_file = clone / ".venv" / packages / "_editable_impl_ledmat.pth"
    for folder in (path_file.parent, clone / "cli"):
        folder.mkdir(parents=True)
    for name in ("bootstrap.py", "pyproject.toml"):
        shutil.copy(ROOT / name, clone)
    spec = importlib.util.spec_from_file_location("bootstrap", clone / "bootstrap.py")
    spec.loader.exec_module(bootstrap := importlib.util.module_from_spec(spec))
    ran = []

    def install_as_pip_does():
        path_file.write_text(str(clone / "cli"), "utf-8")

    def call(words, **_options):
        assert not path_file.exists() or path_file.read_bytes().isascii(), "Python would not start"
        ran.append(words[2])
        if words[2] == "pip":
            install_as_pip_does()
        return 0

    monkeypatch.setattr("subprocess.call", call)
    bootstrap.main(["show"])
    install_as_pip_does()  # as an older bootstrap left it
    bootstrap.main(["show"])
    bootstrap.main(["--tests"])
    assert ran == ["venv", "pip", "ledmat", "ledmat", "pip", "pytest"]
    monkeypatch.setattr(sys, "path", [*sys.path])
    site.addsitedir(str(path_file.parent))
    assert Path(sys.path[-1]).samefile(clone / "cli")
