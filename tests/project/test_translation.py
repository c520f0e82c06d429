import ast
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ledmat import i18n
from tests.tools import catalog


def portuguese(*arguments):
    environment = os.environ | {"LEDMAT_LANG": "pt_BR", "PYTHONUTF8": "1"}
    done = subprocess.run(arguments, env=environment, capture_output=True, encoding="utf-8")
    return done.stdout + done.stderr


def test_every_message_is_translated_with_the_same_fields():
    entries = catalog.read()
    ours = {entry.id for entry in entries if entry.id and catalog.CLICK not in entry.user_comments}
    assert ours == set(catalog.messages()), "run: python -m tests.tools.catalog"
    for text in ours:
        translated = entries[text].string
        assert translated and not entries[text].fuzzy, text
        fields = r"\{\w[^}]*\}|--[a-z]+"
        assert sorted(re.findall(fields, translated)) == sorted(re.findall(fields, text)), text
    assert catalog.PO.with_suffix(".mo").read_bytes() == catalog.compiled(entries)


def test_no_message_goes_around_the_catalog():
    def words(node):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        return any(
            re.search("[a-z]{2} [a-z]{2}", str(p.value))
            for p in parts
            if isinstance(p, ast.Constant)
        )

    for path in catalog.PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call):
                name = getattr(node.func, "id", "")
                speaks = re.fullmatch("print|notice|(Input|Board|Absent|Firmware)Error", name)
                texts = [k.value for k in node.keywords if k.arg == "help"] + node.args * bool(
                    speaks
                )
                assert not any(map(words, texts)), f"{path.name}:{node.lineno}"


@pytest.mark.parametrize(
    ("variables", "windows", "language"),
    [
        ({"LANG": "pt_BR.UTF-8"}, None, "pt_BR"),
        ({"LANG": "pt_BR.UTF-8", "LEDMAT_LANG": "en"}, None, "en"),
        ({"LANG": "de_DE", "LEDMAT_LANG": "PT-br"}, None, "pt_BR"),
        ({}, 0x0416, "pt_BR"),
        ({}, 0x0409, "en"),
    ],
)
def test_choice_of_language(monkeypatch, variables, windows, language):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: windows)
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(i18n, "sys", SimpleNamespace(platform="win32" if windows else "linux"))
    monkeypatch.setattr("ledmat.environment.os", SimpleNamespace(environ=variables))
    assert i18n.language() == language


def test_our_errors_and_clicks_are_in_portuguese():
    assert portuguese("ledmat", "pixel", "5", "0", "red") == "Erro: x deve ser de 0 a 4, não 5.\n"
    assert "não é um entre" in portuguese("ledmat", "show", "--format", "x")
    assert "Acende um LED" in portuguese("ledmat", "pixel", "--help")


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_help_fits_the_screen(language):
    program = (
        "from tests.tools.reference import helps;"
        "print(*(text for _, text in helps()), sep='\\f\\n')"
    )
    environment = os.environ | {"LEDMAT_LANG": language}
    root = catalog.PACKAGE.parents[1]
    screens = subprocess.check_output(
        [sys.executable, "-c", program], env=environment, cwd=root, text=True
    )
    assert len(screens.split("\f")[0].splitlines()) < 24
    assert max(map(len, screens.splitlines())) < 80


@pytest.mark.parametrize(
    "line",
    [
        "show",
        "show --format json",
        "config",
        "input",
        "check heart love --format json",
        "send X",
        "export ball --format text",
    ],
)
def test_machine_readable_output_ignores_the_language(cli, line):
    assert portuguese("ledmat", *line.split()) == cli(line).out
