"""The interpreter goes on as it was: threads, processes, signals, and state that it shares."""
import ctypes
import locale
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import epifit
from support import BRAZIL, SILVA, SILVA_R0, r0

# It would take many minutes.
ENDLESS = dict(population=2e8, model="seir", step=0.002, intervals="bootstrap", replicates=10000)

process = ctypes.CDLL(epifit._native.__file__)
process.gsl_set_error_handler.argtypes = [ctypes.c_void_p]
process.gsl_set_error_handler.restype = ctypes.c_void_p


def current_handler():
    """Setting it in order to see it would race with the calls of other threads."""
    return ctypes.c_void_p.in_dll(process, "gsl_error_handler").value


@pytest.fixture
def hosts_handler():
    handler = ctypes.CFUNCTYPE(None)(lambda: None)
    address = ctypes.cast(handler, ctypes.c_void_p).value
    before = process.gsl_set_error_handler(address)
    yield address
    process.gsl_set_error_handler(before)


def silva(data):
    return epifit.fit(data, **SILVA)


def test_threads(brazil, hosts_handler):
    with ThreadPoolExecutor(4) as pool:
        assert [r0(result) for result in pool.map(silva, [brazil] * 24)] == [SILVA_R0] * 24
    assert current_handler() == hosts_handler


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(brazil, method):
    silva(brazil)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert r0(pool.apply_async(silva, [brazil]).get(120)) == SILVA_R0
        with pytest.raises(epifit.FileError) as caught:
            pool.apply_async(silva, ["absent.csv"]).get(120)
    assert caught.value.file.endswith("absent.csv")


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_another_thread_forks_and_interrupts_during_a_fit(brazil, hosts_handler):
    """That thread can see the handler turned off only if the lock is released."""
    silva(brazil)
    statuses = []

    def meanwhile():
        while current_handler() == hosts_handler:
            os.sched_yield()
        if (child := os.fork()) == 0:
            try:
                os._exit(r0(silva(brazil)) != SILVA_R0 or current_handler() != hosts_handler)
            finally:
                os._exit(2)
        statuses.append(os.waitpid(child, 0)[1])
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=meanwhile, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        epifit.fit(brazil, **ENDLESS, out="stopped")
    signal.signal(signal.SIGINT, before)
    assert statuses == [0] and current_handler() == hosts_handler
    assert not os.path.exists("stopped/parameters.csv")
    assert r0(silva(brazil)) == SILVA_R0


def test_python_exits_while_a_daemon_thread_fits():
    script = f"""if True:
        import threading, epifit
        threading.Thread(target=epifit.fit, args=[{str(BRAZIL)!r}], kwargs={ENDLESS},
                         daemon=True).start()
        threading.Event().wait(0.2)"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


def test_random_state_and_handler_are_kept(brazil, hosts_handler):
    def draws(between):
        random.seed(1), np.random.seed(1), process.srand(1)
        between()
        return random.random(), np.random.random(), process.rand()

    def calls():
        epifit.fit(brazil, **SILVA, intervals="bootstrap", replicates=40, starts=2)
        with pytest.raises(epifit.DataError):
            epifit.fit([0, 0, 0])

    assert draws(calls) == draws(lambda: None)
    assert current_handler() == hosts_handler


def test_a_locale_with_a_decimal_comma(brazil, tmp_path, monkeypatch):
    expected = silva(brazil)
    subprocess.run(["localedef", "-i", "pt_BR", "-f", "ISO-8859-1", tmp_path / "pt_BR"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_ALL)
    locale.setlocale(locale.LC_ALL, "pt_BR")
    try:
        for result in (silva(brazil), silva(BRAZIL)):
            assert result.parameters.equals(expected.parameters)
            assert (str(result), result.plot()) == (str(expected), expected.plot())
        assert locale.setlocale(locale.LC_ALL) == "pt_BR"
        assert locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_ALL, before)


def test_each_failed_allocation_raises_or_is_survived():
    testcapi = pytest.importorskip("_testcapi")
    entries = tuple(epifit._request.data([3, 9, 4]) + epifit._request.options({"lang": "pt"}))
    expected = epifit._native.run("read", entries, True)
    failures = 0
    for position in range(200):
        try:
            testcapi.set_nomemory(position, position + 1)
            tables = epifit._native.run("read", entries, True)
        except MemoryError:
            failures, tables = failures + 1, expected
        finally:
            testcapi.remove_mem_hooks()
        assert tables == expected
    assert 10 < failures < 200
