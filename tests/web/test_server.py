"""Who is let in, and that nothing is lost."""

import json
import os
import re
import shutil
import signal
import time
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from samples import CASES, day, plain_case, stored

from trawlplan.data import FILE_BYTES, read_case, read_plan, write_case
from trawlplan.model import Pin, replay

JULY = {"vessel": 0, "day": "2025-07-01", "from_place": "0.0"}


def catch(state):
    return re.search(r'id="catch">([^<]*)', state["html"])[1]


def planned(server):
    server.act("plan")
    return server.finished()


@pytest.mark.slow
def test_only_its_own_page_with_the_key_is_let_in(serve):
    server = serve(CASES / "paper-example")
    connections = psutil.Process(server.process.pid).net_connections()
    listening = [connection.laddr.ip for connection in connections if connection.status == "LISTEN"]
    assert (listening, server.ask("")[0]) == (["127.0.0.1"], 200)
    for headers in (
        {"Host": "other.invalid"},
        {"Host": f"127.0.0.1:{server.port + 1}"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1"},
    ):
        assert [server.ask("screen", headers=headers)[0], server.ask("act", "{}", headers)[0]] == [403, 403]
    for query in ("", server.query[:-1], "key=%D1%8F"):
        server.query = query
        assert {server.ask(path)[0] for path in ("", "screen", "pulse", "case", "workbench.js", "nowhere")} == {403}


@pytest.mark.slow
def test_no_request_names_a_path_and_bad_ones_get_a_reason(serve, tmp_path):
    server, source = serve(), write_case(plain_case(), tmp_path / "case.xlsx")
    assert '<b class="name" title="away">' in server.upload(source, "../../away.xlsx")["html"]
    assert not list(tmp_path.rglob("away*"))
    assert server.ask("template", example="../company")[0] == 409
    assert server.ask("act", "[" * 5000)[0] == 400
    for action, values in (
        ("example", {"name": str(source)}),
        ("open", {}),
        ("move", JULY),
        ("plan", {"seconds": "nan"}),
    ):
        assert server.act(action, **values)["refusal"]


@pytest.mark.slow
def test_an_upload_is_cut_off_as_it_passes_the_limit(serve, tmp_path):
    server = serve()
    assert server.ask("upload", b"", {"Content-Length": str(FILE_BYTES + 1)})[0] == 413
    connection = server.connect()
    connection.putrequest("POST", f"/upload?{server.query}")
    connection.putheader("Transfer-Encoding", "chunked")
    connection.endheaders()
    connection.send(b"%x\r\n%b" % (2 * FILE_BYTES, bytes(FILE_BYTES + 1)))  # and the rest never comes
    assert connection.getresponse().status == 413
    assert server.state()["tab"] == "data"
    assert not list(tmp_path.rglob("*.xlsx"))


@pytest.mark.slow
def test_a_killed_server_gives_back_the_case_the_plan_the_edits_and_the_undo(serve, tmp_path):
    server = serve()
    server.upload(write_case(stored("paper-example"), tmp_path / "mine.xlsx"))
    first = planned(server)
    summary = server.state(tab="summary")["html"].partition("<main>")[2]
    server.act("pin", **JULY)
    edited = server.act("move", **JULY, start="2025-07-01", end="2025-07-20")
    server.kill()
    server = serve()
    assert (catch(server.state()), catch(first)) == (catch(edited), "1,120.9 t") == ("811.0 t", "1,120.9 t")
    assert "2025-07-01 – 2025-07-20 · Vessel 01 is pinned" in server.state()["html"]
    assert catch(server.act("undo")) == "1,120.9 t"
    assert "proven optimal" in summary
    assert server.state(tab="summary")["html"].partition("<main>")[2] == summary


@pytest.mark.slow
def test_work_that_cannot_be_read_is_set_aside_and_not_deleted(serve, tmp_path):
    server = serve()
    server.act("example", name="paper-example")
    server.kill()
    next(tmp_path.rglob("1.json")).write_text("{")
    assert "could not be read" in serve().state()["html"]
    assert len(list(tmp_path.glob("home/*unread*/*.xlsx"))) == 1


@pytest.mark.slow
def test_work_saved_in_format_1_opens(serve, tmp_path):
    """Never write that folder again: users hold such ones."""
    shutil.copytree(Path(__file__).with_name("format-1-work"), tmp_path / "home" / "work-1")
    server = serve()
    assert (catch(server.state()), "is pinned" in server.state()["html"]) == ("811.0 t", True)
    assert catch(server.act("undo")) == "1,120.9 t"


@pytest.mark.slow
def test_a_second_tab_or_server_cannot_corrupt_the_first(serve):
    server = serve(CASES / "paper-example")
    seen = planned(server)["revision"]
    server.act("move", **JULY, start="2025-07-01", end="2025-07-20")
    late = server.state("act", json.dumps({"do": "delete", "revision": seen, **JULY}))
    assert ("Another tab" in late["refusal"], catch(late)) == (True, "811.0 t")
    serve(CASES / "paper-example").act("example", name="company")
    server.kill()
    assert catch(serve(CASES / "paper-example").state()) == "811.0 t"


@pytest.mark.slow
def test_a_case_saved_again_is_reloaded_and_keeps_the_plan_through_a_fault(serve, tmp_path):
    case, path = stored("paper-example"), tmp_path / "case.xlsx"
    server = serve(write_case(case, path))
    planned(server)
    path.write_bytes(b"PK\x03\x04 half saved")
    assert server.state("pulse")["saved_anew"]
    assert "damaged" in server.act("reload")["html"]
    before = write_case(replace(case, quotas_t=dict.fromkeys(case.quotas_t, 1000.0)), path).read_bytes()
    assert (catch(server.act("reload")), path.read_bytes()) == ("980.0 t", before)


@pytest.mark.slow
def test_a_failed_solve_shows_its_reason_and_the_next_one_works(serve, tmp_path):
    pins = tuple(Pin(vessel="A", zone="North", road=road, start=day("06-01"), end=day("06-10")) for road in "12")
    server = serve(write_case(plain_case(pins=pins), tmp_path / "case.xlsx"))
    assert "cannot be kept together" in planned(server)["html"]
    server.act("example", name="paper-example")
    assert catch(planned(server)) == "1,120.9 t"


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one child alone")
def test_ctrl_c_during_a_solve_keeps_its_best_plan(serve, tmp_path):
    server = serve(CASES / "kuril-40")
    server.act("plan", seconds=900)
    while "data-catch" not in server.state("pulse")["progress"]:
        time.sleep(0.1)
    assert "is running" in server.act("undo")["refusal"]
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(60) == 0
    (tmp_path / "plan.xlsx").write_bytes(serve(CASES / "kuril-40").ask("workbook")[1])
    case = read_case(tmp_path / "plan.xlsx")
    assert replay(case, read_plan(tmp_path / "plan.xlsx", case)).catch_t > 44_800


@pytest.mark.slow
def test_a_restart_gives_back_what_was_in_hand_unless_the_case_was_saved_again(serve, tmp_path):
    path = write_case(plain_case(), tmp_path / "case.xlsx")
    server = serve(path)
    server.act("example", name="paper-example")
    server.kill()
    server = serve(path)
    assert 'title="paper-example"' in server.state()["html"]
    server.kill()
    write_case(plain_case(["C"]), path)
    assert 'title="case"' in serve(path).state()["html"]
