"""`reproduce build` keeps the last good book, and the user's own files, whatever happens."""

import ctypes
import os
import signal
import subprocess
import time

import psutil

from reproduce.runner.files import files_in
from reproduce.runner.processes import alive
from tests.toy_book import CLAIMS


def wait_for(path, process):
    deadline = time.monotonic() + 120
    while not (path.exists() and path.read_text()):
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.1)


if os.name == "nt":  # Ctrl-C cannot be sent to one process there, and Ctrl-Break can
    INTERRUPT = signal.CTRL_BREAK_EVENT
    INTERRUPTIBLE = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    KILLED = (False, True) if ctypes.windll.kernel32.GetConsoleCP() else (True,)  # needs a console
else:  # a test runner started in the background would pass on its deafness to Ctrl-C
    INTERRUPT = signal.SIGINT
    INTERRUPTIBLE = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    KILLED = (False, True)


def test_the_last_good_book_outlives_failures_and_interruptions(toy, tmp_path):
    assert toy.run().returncode == 0
    good = files_in(toy.out / "html")
    assert b'href="../notebooks/toy/fall.html#claim-toy-eq-1"' in good["book/scorecard.html"]

    marker = tmp_path / "pid"
    note = f"import os, pathlib; pathlib.Path({str(marker)!r}).write_text(str(os.getpid()))"
    toy.write("other", note, "while True: pass")
    for killed in KILLED:
        marker.unlink(missing_ok=True)
        process = toy.start(**INTERRUPTIBLE)
        wait_for(marker, process)
        kernel = psutil.Process(int(marker.read_text()))
        process.kill() if killed else process.send_signal(INTERRUPT)
        _, error = process.communicate(timeout=60)
        psutil.wait_procs([kernel], timeout=10 if killed else 0)
        assert not alive(kernel)
        assert killed or process.returncode == 130
        assert "Traceback" not in error

    toy.write("other", "from reproduce.page import say; say('[lost](nowhere.ipynb)')")
    for _ in range(2):  # Sphinx's own cache must not swallow the warning the second time
        result = toy.run()
        assert result.returncode == 1
        assert "nowhere" in result.stderr
    assert files_in(toy.out / "html") == good


def test_two_builds_share_a_folder_with_each_other_and_with_the_user(toy):
    mine = [toy.out / name for name in ("notes.txt", "html/mine.html", "figures/mine.png")]
    for path in mine:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("mine")
    toy.declare(CLAIMS.replace("the drop", "<script>alert(1)</script> *drop*"))
    runs = [toy.start("build"), toy.start("build")]
    printed = "".join(run.communicate(timeout=300)[0] for run in runs)
    assert [run.returncode for run in runs] == [0, 0]
    assert "2 to run" in printed
    assert "0 to run" in printed
    page = (toy.out / "html/notebooks/toy/fall.html").read_text("utf-8")
    assert "&lt;script&gt;alert(1)&lt;/script&gt; *drop*" in page

    (toy.chapter / "other.ipynb").unlink()
    toy.declare(CLAIMS.replace("[notebooks.other]", ""))
    assert toy.run().returncode == 0
    assert not (toy.out / "html/notebooks/toy/other.html").exists()
    assert [path.read_text() for path in mine] == ["mine"] * 3


def test_a_file_of_the_users_is_not_overwritten(toy):
    toy.out.mkdir()
    (toy.out / "ledger.json").write_text("my accounts")
    result = toy.run()
    assert result.returncode == 2
    assert "ledger.json is in the way" in result.stderr
    assert (toy.out / "ledger.json").read_text() == "my accounts"


def test_a_pdf_without_tex_says_at_once_what_to_install(toy):
    result = toy.run("build", "--pdf", env=os.environ | {"PATH": ""})
    assert result.returncode == 2
    assert "texlive-xetex" in result.stderr
    assert not toy.out.exists()
