"""The command as a process: terminals, pipes, signals and full disks."""

import os
import pty
import re
import resource
import signal
import subprocess
import sys
import termios

import pytest
from support import COMMAND, SAMPLES, run

import pathoracle_cli as pathoracle


def test_version():
    assert run("--version")[0] == f"pathoracle {pathoracle.__version__}\n"


def test_the_shell_completes_commands_and_choices():
    def complete(*words):
        asked = {"_PATHORACLE_COMPLETE": "bash_complete", "COMP_CWORD": str(len(words))}
        return run(env=os.environ | asked | {"COMP_WORDS": " ".join(["pathoracle", *words])})[0]

    assert complete("qu") == "plain,query\n"
    assert complete("build", "--oracle", "th") == "plain,thorup-zwick\n"


def test_mixed_up_arguments_get_help(town, tmp_path):
    graph = SAMPLES / "riverton.csv"
    assert f"pathoracle build {graph}" in run("query", graph, "a", "b", status=2)[1]
    assert f"query {town} a b" in run("query", "a", "b", town, status=2)[1]
    assert f"verify {town} {graph}" in run("verify", graph, town, status=2)[1]
    assert "INDEX <" in run("query", town, graph, status=2)[1]
    piped = run("build", "-", "-o", tmp_path / "i", stdin=town.read_bytes(), status=2)[1]
    assert "is a pathoracle index" in piped
    assert "No such file" in run("inspect", tmp_path / "absent", status=2)[1]


def on_terminal(*words, typed=b""):
    screen, line = pty.openpty()
    termios.tcsetwinsize(line, (24, 80))
    shown = b""
    with subprocess.Popen([*COMMAND, *words], stdin=line, stdout=line, stderr=line):
        os.close(line)
        os.write(screen, typed)
        try:
            while piece := os.read(screen, 1 << 16):
                shown += piece
        except OSError:  # how Linux says that the other side has closed
            pass
    os.close(screen)
    return shown.decode()


def test_a_terminal_gets_progress_and_a_prompt(tmp_path):
    words = "build", SAMPLES / "islands.txt", "-o", tmp_path / "i"
    assert "Writing the index" in on_terminal(*words)
    assert on_terminal(*words, "--quiet") == ""
    shown = on_terminal("query", tmp_path / "i", typed=b"Otter-1 Tern-2\n\x04")
    assert "Waiting for pairs" in shown and "Otter-1\tTern-2\tinf" in shown


@pytest.mark.parametrize("words", ["--nearest 1", "--output-format matrix", "--exact", ""])
def test_lists_show_progress_with_a_total(town, tmp_path, words):
    lists = "--sources", SAMPLES / "riverton-homes.txt", "--targets", SAMPLES / "riverton-shops.txt"
    shown = on_terminal("query", town, *lists, *words.split(), "-o", tmp_path / "out")
    assert re.search(r"Sources answered: +\d+%", shown)


def test_a_terminal_gets_csv_without_escapes_and_no_parquet(town):
    words = "query", town, "Harbour", "Market", "--output-format"
    assert on_terminal(*words, "csv").startswith("source,target,distance,path\r\nHarbour")
    assert "Pass -o FILE" in on_terminal(*words, "parquet")


def test_a_label_cannot_command_the_terminal(index_of):
    path = index_of([("a", "\x1b]0;title\x07\x9b31m\u202e")])
    for words in ("query", path, "a", "--within", "1"), ("inspect", path, "--edges"):
        assert r"\x1b]0;title\x07\u009b31m\u202e" in on_terminal(*words)
    assert "\x1b]0;" in run("inspect", path, "--edges")[0]


def test_a_closed_pipe_ends_a_batch_silently(town, tmp_path):
    (tmp_path / "pairs").write_text("Harbour,Hospital\n" * 50_000)
    with (tmp_path / "pairs").open() as pairs:
        pipes = {"stdin": pairs, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([*COMMAND, "query", town], **pipes) as process:
            assert process.stdout.readline().startswith(b"Harbour\tHospital\t")
            process.stdout.close()
            assert (process.stderr.read(), process.wait()) == (b"", 141)


# This script runs the command, and hangs in the middle of a phase: in C, and holding the GIL.
STUCK = """
import ctypes, os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
from pathoracle_cli.system.work import Work
from pathoracle_cli.__main__ import main
def report(self, phase, done=0, total=None, wanted=sys.argv.pop(1)):
    if phase.startswith(wanted) and done:
        os.write(1, b"stuck")
        ctypes.PyDLL(None).sleep(100)
Work.report = report
main()
"""


PHASES = ["Reading", "Scoring", "Contracting", "Writing"]


def signal_a_build(path, phase, number):
    """Signal a rebuild of an index that is alone in its folder. Return the status and errors."""
    words = [sys.executable, "-Pc", STUCK, phase, "build", SAMPLES / "friends.tsv", "-o", path]
    words += ["--directed"] * (phase == "Contracting")
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(5) == b"stuck"
        assert len(os.listdir(path.parent)) == 1 + (phase == "Writing")
        process.send_signal(number)
        return process.wait(timeout=50), process.stderr.read()


@pytest.mark.parametrize("phase", PHASES)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_old_index_and_nothing_else(index_of, tmp_path, phase, number):
    path = index_of([(1, 2)])
    before = path.read_bytes()
    assert signal_a_build(path, phase, number) == (-number, b"")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]


# This script runs the command, and hangs once the named function of a library is called.
STUCK_IN_A_LIBRARY = """
import ctypes, os, pkgutil, signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
from pathoracle_cli.__main__ import main
def stop(*_, **__):
    os.write(1, b"stuck")
    ctypes.PyDLL(None).sleep(100)
owner, _, name = sys.argv.pop(1).rpartition(".")
setattr(pkgutil.resolve_name(owner), name, stop)
main()
"""


def interrupt_in(function, folder, *words):
    """Interrupt the command in `function`. Return how many files its folder (and TMPDIR) had."""
    with subprocess.Popen(
        [sys.executable, "-Pc", STUCK_IN_A_LIBRARY, function, *words],
        stdout=subprocess.PIPE,
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder)},
    ) as process:
        assert process.stdout.read(5) == b"stuck"
        count = sum(path.is_file() for path in folder.rglob("*"))
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=50) == -signal.SIGINT
    return count


def test_ctrl_c_removes_the_temporary_files_of_both_the_rows_and_the_plot(avenue, tmp_path):
    words = "query", avenue, "a", "b", "-o", "o.csv", "--plot", "p.png"
    assert interrupt_in("matplotlib.figure.Figure.savefig", tmp_path, *words) == 2
    assert os.listdir(tmp_path) == []


def test_ctrl_c_removes_the_copy_of_a_layer(tmp_path):
    words = "build", SAMPLES / "riverton-trams.geojson", "-o", "index"
    assert interrupt_in("pyogrio.raw.read", tmp_path, *words) == 1
    assert os.listdir(tmp_path) == []


def test_ctrl_c_stops_a_loop_of_the_shell_which_shows_130(tmp_path):
    def interrupt(script):
        words = [sys.executable, "-Pc", STUCK, "Reading", "build", SAMPLES / "friends.tsv"]
        with subprocess.Popen(
            ["bash", "-c", script, "bash", *words, "-o", tmp_path / "i"],
            stdout=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as shell:
            assert shell.stdout.read(5) == b"stuck"
            os.killpg(shell.pid, signal.SIGINT)
            return shell.communicate(timeout=50)[0]

    assert interrupt('for i in 1; do "$@"; echo went on; done') == b""
    assert interrupt('trap : INT; "$@"; echo $?') == b"130\n"


@pytest.mark.parametrize("phase", PHASES)
def test_a_kill_leaves_the_old_index_whole(index_of, phase):
    path = index_of([(1, 2)])
    before = path.read_bytes()
    assert signal_a_build(path, phase, signal.SIGKILL) == (-9, b"")
    assert path.read_bytes() == before


def test_a_full_disk_leaves_the_old_index_and_no_temporary_file(index_of, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    path = index_of([(1, 2)])
    before = path.read_bytes()
    _, errors = run("build", SAMPLES / "riverton.csv", "-o", path, status=2, preexec_fn=little_room)
    assert f"cannot write {path}" in errors
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_under_the_output_is_an_error(town):
    with open("/dev/full", "wb") as full:
        words = [*COMMAND, "query", town, "Harbour", "Market"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, b"No space left" in done.stderr) == (2, True)


def test_an_index_that_is_cut_short_while_open_is_an_error(index_of):
    path = index_of(SAMPLES / "riverton.csv", compress="none")
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "query", path], bufsize=0, **pipes) as process:
        process.stdin.write(b"Harbour Market\n")
        process.stdout.readline()
        os.truncate(path, 0)
        _, errors = process.communicate(b"Harbour Station\n")
    assert (process.returncode, b"cut short while it was open" in errors) == (2, True)
