"""Species, passages, traffic and docks: as they may be typed, their faults, and format 1 files that share a name."""

import json
from datetime import date

import pytest
from workbook_kit import (
    CASES,
    POLLOCK,
    SMALL,
    WHOLE_YEAR,
    company_sheets,
    edited,
    figures,
    only_fault,
    write_csv,
    write_xlsx,
)

from trawlplan.data import InputError, read_case, read_plan
from trawlplan.data.reading.case import load_case
from trawlplan.data.reading.log import read_log
from trawlplan.language import speaking
from trawlplan.model import AbsenceKind, Activity, Entry, Fishery, replay

PINNED = ["vessel", "zone", "species", "road", "start", "end"]
ABSENT = ["vessel", "start", "end", "kind"]
TRAFFIC = ["zone", "species", "start", "end", "vessels"]
SCENARIOS = ["scenario", "change", "zone", "species", "factor", "roads"]
JUNE = ["04.06.2025", "20.06.2025"]


def load(tmp_path, sheets):
    return load_case(write_xlsx(tmp_path / "case.xlsx", sheets))


def test_a_species_needs_only_rates_and_a_quota(tmp_path):
    loaded = load(tmp_path, company_sheets())
    case = loaded.case
    assert (case.other_fisheries, case.zones) == ((Fishery(zone="Охотская", species="минтай"),), SMALL.zones)
    assert (case.quotas_t["Прибой", POLLOCK], case.rate_t(POLLOCK, "СТР", 2)) == (900, 15)
    assert (case.flexible_voyages, case.passage("Охотская", "Северная"), case.transit("NA", "Охотская")) == (True, 2, 5)
    assert (case.dock("Алёна").end, case.vessels["Алёна"].power, loaded.warnings) == (date(2025, 6, 4), 1.2, ())


def test_new_names_are_read_though_the_file_says_format_1(tmp_path):
    sheets = company_sheets(Settings={"A3": "format", "B3": 1}, Unavailable=[ABSENT, ["NA", *JUNE, "Другая работа"]])
    case = load(tmp_path, sheets).case
    assert (case.vessels["Алёна"].power, case.absences[0].kind) == (1.2, AbsenceKind.ENGAGED)
    assert (POLLOCK in case.fisheries, case.passage("Северная", "Охотская")) == (True, 2)


def test_a_company_without_squid_needs_no_roads(tmp_path):
    sheets = company_sheets(Roads=None, Passages=None, VesselDays=None)
    for name, first in (("CatchRates", 3), ("Transit", 3), ("Quotas", 4)):
        del sheets[name][1:first]
    assert list(load(tmp_path, sheets).case.fisheries) == [POLLOCK]


FORMS = {
    "words for squid": {"Quotas": {"D2": "КАЛЬМАР", "D3": "Squid", "D4": "Кальмар  командорский"}},
    "case and look-alikes": {"Quotas": {"D5": "МИHTAЙ", "B5": "oxoтская"}, "CatchRates": {"O5": "Mинтай"}},
    "russian names": {
        "Settings": {"A3": "Свободные рейсы", "B3": "Да"},
        "Vessels": {"G1": "Начало ремонта", "H1": "Уловистость"},
        "Passages": None,
        "Переходы между зонами": [["Откуда", "Куда", "Сутки"], ["Северная", "Охотская", 2]],
    },
    "a ticked box": {"Settings": {"B3": True}},
    "a subtotal by species": {"Quotas": {"A6": "Итого", "B6": "Охотская", "C6": 900, "D6": "минтай"}},
}


@pytest.mark.parametrize("form", FORMS)
def test_form_reads_as_the_clean_case(form, tmp_path):
    clean, typed = (load(tmp_path, company_sheets(**changes)) for changes in ({}, FORMS[form]))
    assert (figures(typed.case), typed.warnings) == (figures(clean.case), ())


def test_species_whose_real_names_are_alike_stay_apart(tmp_path):
    quotas = {"D5": "сайра", "A6": "Прибой", "B6": "Охотская", "C6": 1, "D6": "сайка"}
    case = load(tmp_path, company_sheets(CatchRates={"O4": "сайра", "O5": "сайка"}, Quotas=quotas)).case
    assert [fishery.species for fishery in case.other_fisheries] == ["сайра", "сайка"]


WARNED = {
    "two languages": ({"Quotas": {"D5": "Pollock"}}, "Quotas!D5", "read as “минтай”"),
    "two languages among the rates": ({"CatchRates": {"O5": "pollock"}}, "CatchRates!O5", "read as “минтай”"),
    "passages without flexible voyages": ({"Settings": {"B3": "no"}}, "Passages!", "flexible_voyages"),
    "traffic without roads": ({"Traffic": [TRAFFIC, ["Охотская", "минтай", *JUNE, 9]]}, "Traffic!B2", "no roads"),
    "rates without a quota": ({"CatchRates": {"O5": "сельдь"}}, "CatchRates!O5", "no quota"),
}


@pytest.mark.parametrize("cause", WARNED)
def test_what_is_assumed_or_has_no_effect_is_named(cause, tmp_path):
    changes, where, words = WARNED[cause]
    loaded = load(tmp_path, company_sheets(**changes))
    (warning,) = loaded.warnings
    assert (f"{warning.sheet}!{warning.cell}", words in str(warning)) == (where, True)
    assert len(loaded.case.other_fisheries) == 1 + (cause == "rates without a quota")


FAULTS = {
    "passage to an unknown zone": ({"Passages": {"B2": "Охотскя"}}, "Passages!B2", "“Охотскя”", "mean “Охотская”"),
    "passage to itself": ({"Passages": {"B2": "северная"}}, "Passages!B2", "ends where it starts"),
    "long passage": ({"Passages": {"C2": 480}}, "Passages!C2", "from 0 to 60"),
    "passage twice": ({"Passages": {"A3": "Северная", "B3": "Охотская", "C3": 3}}, "Passages!A3", "repeats"),
    "dock past the year": ({"Vessels": {"G2": "28.11.2025"}}, "Vessels!G2", "“28.11.2025”", "2025-11-27", "to 34"),
    "dock before the year": ({"Vessels": {"G2": "28.12.2024"}}, "Vessels!G2", "not in 2025", "1 January"),
    "dock without days": ({"Vessels": {"G3": "01.03.2025"}}, "Vessels!G3", "“repair_days”"),
    "dock over a pin": ({"Pinned": [PINNED, ["Алёна", "Северная", None, 1, *JUNE]]}, "Vessels!G2", "Pinned!E2"),
    "dock over other work": ({"Unavailable": [ABSENT, ["Алёна", *JUNE, "engaged"]]}, "Vessels!G2", "Unavailable!B2"),
    "slip in a quota's species": ({"Quotas": {"D5": "минтаи"}}, "Quotas!D5", "“минтаи”", "mean “минтай”"),
    "slip in the other language": ({"Quotas": {"D5": "pollok"}}, "Quotas!D5", "mean “минтай”"),
    "slip among the rates": ({"CatchRates": {"O4": "минтаи"}}, "CatchRates!O4", "slip for “минтай”"),
    "slip in a rare species": ({"CatchRates": {"O4": "лемонема", "O5": "лемонма"}}, "CatchRates!O5", "“лемонема”"),
    "slip for squid": ({"CatchRates": {"O3": "кальмра"}}, "CatchRates!O3", "slip for “squid”"),
    "slip for squid in a quota": ({"Quotas": {"D2": "кальмра"}}, "Quotas!D2", "mean “squid”"),
    "slip in a zone without roads": ({"CatchRates": {"A5": "Охотскя"}}, "CatchRates!A5", "slip for “Охотская”"),
    "slip in a quota's zone": ({"Quotas": {"B5": "Охотскя"}}, "Quotas!B5", "mean “Охотская”"),
    "species left out": ({"Quotas": {"D5": None}}, "Quotas!D5", "no squid roads", "“species”"),
    "quota with no rates": ({"Quotas": {"D5": "сельдь"}}, "Quotas!D5", "no rates for Охотская · сельдь", "Add a row"),
    "quota with no rates in its zone": ({"Quotas": {"B5": "Приморье"}}, "Quotas!D5", "no rates for Приморье · минтай"),
    "quota with roads and no rates": (
        {"Roads": {"C1": "species", "A5": "Охотская", "B5": 1, "C5": "сельдь"}, "Quotas": {"D5": "сельдь"}},
        *("Quotas!D5", "no rates"),
    ),
    "fishery named as a zone": ({"Roads": {"A5": POLLOCK, "B5": 1}}, "CatchRates!O4", f"Rename the zone “{POLLOCK}”"),
    "power as a percentage": ({"Vessels": {"H2": 120}}, "Vessels!H2", "“120”", "enter 1.2"),
    "that in a file of format 1": ({"Settings": {"B3": None}, "Vessels": {"H2": 120}}, "Vessels!H2", "enter 1.2"),
    "power of an engine": ({"Vessels": {"H2": 2200}}, "Vessels!H2", "from 0.1 to 5"),
    "near miss of a new column": ({"Vessels": {"H1": "powr"}}, "Vessels!H1", "“power”"),
    "near miss of the setting": ({"Settings": {"A3": "flexible_voyage"}}, "Settings!A3", "“flexible_voyages”"),
    "neither yes nor no": ({"Settings": {"B3": "maybe"}}, "Settings!B3", "yes, no"),
    "too many voyages": ({"VesselTypes": {"F1": "max_voyages", "F2": 25}}, "VesselTypes!F2", "from 1 to 24"),
    "cap in kilograms": ({"VesselTypes": {"F1": "daily_cap_t", "F2": 45000}}, "VesselTypes!F2", "to 5,000"),
    "too much traffic": ({"Traffic": [TRAFFIC, ["Южная", None, *JUNE, 500]]}, "Traffic!E2", "from 0 to 100"),
    "traffic backwards": ({"Traffic": [TRAFFIC, ["Южная", None, *JUNE[::-1], 2]]}, "Traffic!D2", "before the start"),
    "unknown kind": ({"Unavailable": [ABSENT, ["NA", *JUNE, "поломка"]]}, "Unavailable!D2", "ashore, stopped, engaged"),
    "pin without its road": ({"Pinned": [PINNED, ["NA", "Южная", None, None, *JUNE]]}, "Pinned!D2", "“road”"),
    "road of another species": ({"Pinned": [PINNED, ["NA", "Охотская", "минтай", 1, *JUNE]]}, "Pinned!D2", "“Roads”"),
    "quotas above the tac": ({"Zones": [["zone", "species", "TAC"], ["Охотская", "минтай", 800]]}, "Zones!C2", POLLOCK),
    "no price": ({"Zones": [["zone", "price"], ["Северная", 1], ["Южная", 1]]}, "Zones!", POLLOCK, "no price"),
    "scenario's species": ({"Scenarios": [SCENARIOS, ["A", "rates", None, "треска", 0.5]]}, "Scenarios!D2", "no rates"),
    "scenario's roads": ({"Scenarios": [SCENARIOS, ["A", "roads", "Охотская", None, None, 1]]}, "Scenarios!F2", "no r"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_one_cause_gives_one_fault(cause, tmp_path):
    changes, where, *words = FAULTS[cause]
    fault = only_fault(write_xlsx(tmp_path / "case.xlsx", company_sheets(**changes)))
    assert f"{fault.sheet}!{fault.cell}" == where
    for word in words:
        assert word in str(fault)
    english = str(fault.problem), str(fault.remedy)
    with speaking("ru"):
        assert str(fault.problem) != english[0]
        assert str(fault.remedy) != english[1]


def test_a_dock_may_end_on_31_december_and_lie_in_days_ashore(tmp_path):
    sheets = company_sheets(Vessels={"G2": "27.11.2025"}, Unavailable=[ABSENT, ["Алёна", "01.12.2025", "09.12.2025"]])
    assert load(tmp_path, sheets).case.dock("Алёна").end == date(2025, 12, 31)


USERS_OWN = {
    "power of the engine": {"Vessels": {"G1": "Power", "G2": 1620, "G3": "970 кВт"}},
    "near a new column": {"Vessels": {"G1": "Мощность", "G2": 1620}},
    "month of the repair": {"Vessels": {"G1": "Начало ремонта", "G2": "в мае"}},
    "voyages in words": {"VesselTypes": {"F1": "Рейсов в год", "F2": "2-3", "F3": "два"}},
    "near the new setting": {"Settings": {"A3": "Свободные", "B3": "3 судна"}},
    "sheet of a new name": {"Traffic": [["port", "calls"], ["Владивосток", 40]]},
    "sheet near a new name": {"Passages 2024": [["from", "to", "days"], ["Пусан", "Владивосток", 2]]},
}


@pytest.mark.parametrize("form", USERS_OWN)
def test_a_format_1_file_keeps_its_own_columns_and_sheets(form, tmp_path):
    loaded = load(tmp_path, edited(**USERS_OWN[form]))
    assert figures(loaded.case) == SMALL
    assert ["ignored" in str(warning) for warning in loaded.warnings] == [True]


def test_a_format_1_file_keeps_its_reasons_and_its_name_for_the_squid(tmp_path):
    reasons = [
        [*ABSENT[:3], "Причина"],
        *(["NA", *JUNE, text] for text in ("поломка", "простой в море", "нет экипажа")),
    ]
    squid = "Кальмар (командорский), мороженый"
    sheets = edited(Unavailable=reasons, CatchRates={"O1": "Объект промысла", "O2": squid, "O3": squid})
    case = load(tmp_path, sheets).case
    assert ({absence.kind for absence in case.absences}, case.rates_t) == ({AbsenceKind.ASHORE}, SMALL.rates_t)


def test_a_whole_year_from_another_program_replays_to_its_catch():
    case = read_case(CASES / "company-9")
    replayed = replay(case, read_plan(CASES / "company-9.plan.json", case))
    assert (replayed.violations, round(replayed.catch_t, 2), replayed.ground_days) == ((), 44104.23, 2286)


@pytest.fixture(params=["json", "xlsx"])
def entry_from(request, tmp_path):
    def read(activity, zone, species, road=None, case=WHOLE_YEAR):
        row = {"vessel": "NA", "activity": activity, "start": "2028-02-01", "end": "2028-02-09"}
        row |= {"zone": zone, "species": species, "road": road}
        path = tmp_path / f"plan.{request.param}"
        if request.param == "json":
            path.write_text(json.dumps({"format": 2, "schedule": [row]}))
        else:
            write_xlsx(path, {"Schedule": [list(row), list(row.values())]})
        return read_plan(path, case).entries[0]

    return read


def test_schedule_rows_with_species(entry_from):
    days = date(2028, 2, 1), date(2028, 2, 9)
    assert entry_from("other_fishing", "охотская", "Pollock") == Entry.stay("NA", *days, "Охотская", "минтай", None)
    assert entry_from("другой промысел", "Северная", "терпуг", "банка").road == "Банка"
    assert entry_from("squid", "Северная", "Кальмар", 2) == Entry.stay("NA", *days, "Северная", None, "2")
    assert entry_from("ожидание", None, "минтай") == Entry("NA", Activity.WAITING, *days)
    assert not entry_from("other fishing", None, "минтай", case=SMALL).in_stint


@pytest.mark.parametrize(("activity", "species"), [("squid", "терпуг"), ("other fishing", "squid")])
def test_activity_and_species_must_agree(activity, species, entry_from):
    with pytest.raises(InputError, match=r"(cell F2|Entry 1).*disagree"):
        entry_from(activity, "Северная", species, 1)


def test_logs_with_species(tmp_path):
    def log(name, *rows):
        header = ["date", "vessel", "zone", "species", "road", "tonnes"]
        return (
            write_csv(tmp_path, {name: [header, *([day, "A", "Z", *rest, 9] for day, *rest in rows)]}) / f"{name}.csv"
        )

    first = log("a", ["2024-02-01", "минтай", None], ["2024-07-01", "кальмар", 1])
    rows = read_log([first, log("b", ["2025-02-01", "Pollock", None])]).rows
    assert [(row.species, row.road) for row in rows] == [("минтай", None), (None, "1"), ("минтай", None)]
    with pytest.raises(InputError, match=r"cell D3.*slip for “минтай”"):
        read_log([log("d", ["2024-02-01", "минтай", None], ["2024-02-02", "минтаи", None])])
