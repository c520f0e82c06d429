import itertools

import pytest

import ledmat
from ledmat.board.setup.installer import firmware_files

HOMEWORK = b"print('my homework')\n"


@pytest.fixture
def board(plug):
    board = plug("chatty")
    (board.flash / "main.py").write_bytes(HOMEWORK)
    return board


def test_install_copies_everything_keeps_main_and_starts(cli, board):
    status, _out, err = cli("install -p", board.port)
    files = board.files()
    assert (status, board.mode) == (0, "firmware")
    assert "100%" in err
    assert "main_before_ledmat.py" in err
    assert files.pop("main_before_ledmat.py") == HOMEWORK
    assert {path.split("/")[-1]: data for path, data in files.items() if data} == firmware_files()


def test_uninstall_after_two_installs_puts_everything_back(board):
    before = board.files()
    assert [ledmat.install(board.port) for _twice in "12"] == ["main_before_ledmat.py", None]
    (board.flash / "ledmat.show").write_bytes(b"saved")
    ledmat.uninstall(board.port)
    assert board.files() == before


def test_every_main_py_that_a_student_wrote_is_kept(board):
    ledmat.install(board.port)
    edited = board.files()["main.py"] + b"# mine\n"
    (board.flash / "main.py").write_bytes(edited)
    assert ledmat.install(board.port) == "main_before_ledmat_2.py"
    (board.flash / "main.py").write_bytes(b"third")
    assert ledmat.uninstall(board.port) == "main_before_ledmat_2.py"
    assert sorted(board.files().values()) == sorted([HOMEWORK, edited, b"third"])


def test_keep_main(cli, board):
    assert cli("install --keep-main -p", board.port).status == 0
    assert (board.files()["main.py"], board.mode) == (HOMEWORK, "firmware")
    assert cli("uninstall -p", board.port).status == 0
    assert board.files() == {"main.py": HOMEWORK}


@pytest.mark.parametrize("job", [ledmat.install, ledmat.uninstall])
def test_cable_pulled_before_any_write_loses_nothing(board, job):
    for writes in itertools.count():
        if job is ledmat.uninstall:
            ledmat.install(board.port)
        board.writes_left = writes
        try:
            job(board.port)
            break
        except ledmat.BoardError:
            assert HOMEWORK in board.files().values()
        board.unplug()
        board.writes_left = float("inf")
        board.plug_in("repl")
        if writes % 2:
            ledmat.install(board.port)
        ledmat.uninstall(board.port)
        assert board.files() == {"main.py": HOMEWORK}
    assert writes > 10


def test_damaged_copy_is_noticed_and_removed(cli, board):
    board.edit_file = lambda data: data[:-1]
    assert "was damaged" in cli("install -p", board.port).err
    assert [data for data in board.files().values() if data] == [HOMEWORK]


def test_full_flash(cli, board):
    def full(_data):
        raise OSError(28)

    board.edit_file = full
    assert "flash is full" in cli("install -p", board.port).err
    assert board.files()["main.py"] == HOMEWORK


def test_old_micropython_and_a_hung_board_are_refused(cli, plug):
    old = plug("repl", version=(1, 19, 1))
    assert "MicroPython 1.22 or later on a Pico. To replace" in cli("install -p", old.port).err
    assert not old.files()
    assert "does not stop" in cli("install --timeout 0.2 -p", plug("hung").port).err


def test_firmware_that_does_not_start_is_taken_off_and_its_error_is_shown(cli, board):
    before, board.start_error = board.files(), b"MemoryError: memory allocation failed"
    status, _out, err = cli("install -p", board.port)
    assert (status, board.files()) == (3, before)
    assert "MemoryError: memory allocation failed" in err
    assert "ledmat install" not in err


def test_a_copy_of_the_package_in_the_root_is_named(cli, board):
    (board.flash / "ledmat_fw.py").write_bytes(b"pass")
    before = board.files()
    assert "ledmat_fw.py hides the firmware" in cli("install -p", board.port).err
    assert board.files() == before
    (board.flash / "ledmat_fw.py").rename(board.flash / "mine.py")
    assert cli("install -p", board.port).status == 0
