"""Getting to the raw REPL past what a program printed."""

from contextlib import closing

import pytest

import ledmat
from ledmat.board.usb.port import SerialPort
from ledmat.board.usb.repl import SETTLE, Repl

PROMPTS = b"Digite um valor\r\n>>> " * 20


def port_with_old_prompts(board, timeout):
    port = SerialPort(board.port, timeout)
    board.say(PROMPTS)
    return closing(port)


def test_old_prompts_are_not_taken_for_the_repl(plug):
    with port_with_old_prompts(plug("silent"), 30) as port:
        assert Repl(port).evaluate("6 * 7") == 42


def test_old_prompts_cost_one_attempt_together(plug):
    board = plug("hung")
    with port_with_old_prompts(board, 0.3) as port, pytest.raises(ledmat.BoardError, match="Ctrl"):
        Repl(port)
    assert board.heard.count(SETTLE.encode()) == 1
