import json
from datetime import date, datetime

import pytest
from workbook_kit import CASES, FILES, SMALL, write_csv, write_xlsx

from trawlplan.data import InputError, read_case, read_plan
from trawlplan.data.schema import SCHEDULE
from trawlplan.data.tables.values import Hints
from trawlplan.language import speaking
from trawlplan.model import Activity, Entry, replay
from trawlplan.model.plan import ACTIVITY_LABELS

HEADER = ["vessel", "activity", "start", "end", "zone", "road"]
JULY = Entry("Алёна", Activity.SQUID, date(2025, 7, 1), date(2025, 7, 28), "Северная", "2")
AS_JSON = dict(zip(HEADER, ["Алёна", "squid", "2025-07-01", "2025-07-28", "Северная", "2"], strict=True))


def from_rows(tmp_path, *rows):
    return read_plan(write_xlsx(tmp_path / "plan.xlsx", {"Schedule": [HEADER, *rows]}), SMALL)


def from_json(tmp_path, document, encoding="utf-8"):
    text = document if isinstance(document, str) else json.dumps(document, ensure_ascii=False)
    (tmp_path / "plan.json").write_text(text, encoding=encoding)
    return read_plan(tmp_path / "plan.json", SMALL)


@pytest.mark.parametrize(
    "start",
    [
        *(date(2025, 7, 1), datetime(2025, 7, 1, 8), 45839),
        *("01.07.2025", "1.7.25", "01.07.2025 г.", "1 июля 2025", "1-Jul-25", "2025-07-01", "2025-07-01T00:00:00"),
    ],
)
def test_dates(start, tmp_path):
    assert from_rows(tmp_path, ["Алёна", "squid", start, "28/07/2025", "Северная", 2]).entries == (JULY,)


@pytest.mark.parametrize(
    ("start", "words"), [("01/07/2025", "unclear"), ("31.02.2025", "not a date"), (7, "not a date"), (None, "blank")]
)
def test_unreadable_dates(start, words, tmp_path):
    with pytest.raises(InputError, match=f"Schedule, cell C2.*{words}"):
        from_rows(tmp_path, ["Алёна", "squid", start, "7/28/2025", "Северная", 2])


def test_edited_russian_sheet(tmp_path):
    rows = [
        ["График работы судов"],
        ["Судно", "Предприятие", "Занятие", "Начало", "Конец", "Сутки", "Зона", "Дорога", "Вылов, т"],
        ["АЛЕНА", "x", "Кальмар", "01.07.2025", "28.07.2025", "=E3-D3", " северная", "2,0", 5],
        [],
        [None, "x", "другой промысел", "29.07.2025", "30.07.2025", 2, "—"],
        ["NA", "x", "other_fishing", "29.07.2025", "30.07.2025"],
        ["Итого", None, None, None, None, 30],
    ]
    first, second, third = read_plan(write_xlsx(tmp_path / "plan.xlsx", {"Итоги": [], "График": rows}), SMALL).entries
    assert (first, first.row) == (JULY, 3)
    assert (second.vessel, second.activity, second.zone, second.row) == ("Алёна", Activity.OTHER_FISHING, None, 5)
    assert (third.vessel, third.activity) == ("NA", Activity.OTHER_FISHING)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_saved_by_libreoffice(ending):
    (entry,) = read_plan(FILES / f"libreoffice.{ending}", read_case(CASES / "kuril-8")).entries
    assert entry == Entry("Vessel 01", Activity.SQUID, JULY.start, JULY.end, "North Kuril", "2")


def test_schedule_saved_as_csv(tmp_path):
    folder = write_csv(tmp_path, {"my plan": [HEADER, AS_JSON.values()]}, "cp1251", ";")
    assert read_plan(folder / "my plan.csv", SMALL).entries == (JULY,)
    write_csv(tmp_path, {"my plan": [HEADER, {**AS_JSON, "end": "soon"}.values()]})
    with pytest.raises(InputError, match="my plan, cell D2"):
        read_plan(folder / "my plan.csv", SMALL)


def test_unknown_names_are_left_to_the_replay(tmp_path):
    plan = from_rows(
        tmp_path, ["Шторм", "idle", JULY.start, JULY.end], ["NA", "squid", JULY.start, JULY.end, "Южная", 2]
    )
    assert [(violation.rule, violation.rows) for violation in replay(SMALL, plan).violations] == [
        ("names", [2]),
        ("names", [3]),
    ]


def test_no_rows_is_an_empty_plan_and_no_sheet_is_a_fault(tmp_path):
    assert from_rows(tmp_path).entries == ()
    with pytest.raises(InputError, match="“Schedule” is missing"):
        read_plan(CASES / "kuril-8-typed-ru.xlsx", SMALL)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json(encoding, tmp_path):
    document = {"format": 1, "catch_t": 5, "schedule": [AS_JSON, {**AS_JSON, "vessel": "алена", "road": 2}]}
    plan = from_json(tmp_path, document, encoding)
    assert (plan.entries, [entry.row for entry in plan.entries]) == ((JULY, JULY), [1, 2])


def test_json_under_another_name(tmp_path):
    (tmp_path / "plan.txt").write_text(json.dumps({"schedule": [AS_JSON]}))
    assert read_plan(str(tmp_path / "plan.txt"), SMALL).entries == (JULY,)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"format": 4}, "newer trawlplan"),
        ({"format": "x", "schedule": []}, "not a plan"),
        ([], "not a plan"),
        ("[" * 100_000, "not a plan"),
        ('{"format": 1,\n"schedule": [', "line 2"),
        ({"schedule": [AS_JSON, 5]}, "Entry 2 .* not an object"),
        ({"schedule": [{**AS_JSON, "end": [1]}]}, "Entry 1 .*“end”.*single value"),
        ({"schedule": [{**AS_JSON, "activity": "sleep"}]}, "“sleep”.*“activity”"),
        ({"schedule": [{**AS_JSON, "start": "9999-12-31"}]}, "out of range"),
    ],
    ids=range(9),
)
def test_unreadable_json(document, words, tmp_path):
    with pytest.raises(InputError, match=words):
        from_json(tmp_path, document)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_activity_is_read_as_the_reports_write_it(language):
    with speaking(language):
        written = {activity: str(label) for activity, label in ACTIVITY_LABELS.items()}
    assert {activity: SCHEDULE["activity"].kind.parse(text, Hints()) for activity, text in written.items()} == {
        activity: activity for activity in written
    }
