"""Writes the empty template and the filled examples."""

import os
import re
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any, Literal, get_args

from ...language import Language, msg, speaking
from ...model.case import Case
from ...model.errors import UsageError
from ..reading.case import read_case
from ..tables.species import COMMON, SQUID
from .case import form_bytes, workbook_bytes
from .records import Records, blank_records, to_records
from .saving import check_output, check_workbook_name, save

EXAMPLE_FOLDER = Path(__file__).parent.parent / "examples"

NOTES = {
    "paper-example": msg(
        "The example of Ivanko and Lisienko (2024). Published: the SRTM monthly rates and norms, the season means of "
        "the other types, the crowding factors, the three roads, the quota, the 60 ground days, the repair and the "
        "4 days of transit. Invented: the year, the names, the ports, the transit from Petropavlovsk, and the "
        "other types' norms. Their monthly rates are the SRTM's, scaled by the season means."
    ),
    "north-kuril": msg(
        "An invented fleet of 24 vessels in the North Kuril zone. Published by Ivanko and Lisienko (2024): the SRTM "
        "monthly rates and norms, the season means of the other types, the crowding factors and the three roads. "
        "Invented: the vessels, enterprises, quotas, vessel-days, repairs, transits and the other types' norms. "
        "Their monthly rates are the SRTM's, scaled by the season means."
    ),
    "basin": msg(
        "An invented fleet of 60 vessels in the six zones of the basin. Published by Ivanko and Lisienko (2024): the "
        "North Kuril SRTM monthly rates, the SRTM norms, the North Kuril season means of the other types, the "
        "crowding factors and the number of roads. Invented: the vessels, enterprises, quotas, vessel-days, repairs, "
        "transits, the other types' norms and all other rates."
    ),
    "company": msg(
        "An invented company with six vessels and four species, among other companies' vessels. Published by Ivanko "
        "and Lisienko (2024): the North Kuril SRTM monthly squid rates, the crowding factors and the three roads "
        "there. Invented: the company, its vessels and their names, and all quotas, norms, repairs, transits, "
        "passages, closures, storms, traffic, other rates and their spread, and the prices and costs, which are in "
        "roubles."
    ),
}
"""The note of each example says which of its figures are published and which are invented."""
EXAMPLES = tuple(NOTES)

Rules = Literal["company", "paper"]
"""A company's year has flexible voyages. Under the paper's rules each voyage holds one stint."""
_PUBLISHED_NOTE = msg(
    "The SRTM's monthly rates and norms, the crowding factors, the three roads and the 4 days of transit are those "
    "published by Ivanko and Lisienko (2024), doi:10.48612/dalrybvtuz/2024-70-14. For other types they give only the "
    "season's mean daily catch: STR 12 t, TMS 7.2 t and RS 6 t, against the SRTM's 24.1 t. The year and the name of "
    "the port are not theirs."
)

_RUSSIAN_NAMES = {
    "North Kuril": "Северо-Курильская",
    "South Kuril": "Южно-Курильская",
    "Petropavlovsk-Commander": "Петропавловско-Командорская",
    "Karaginskaya": "Карагинская",
    "West Bering Sea": "Западно-Беринговоморская",
    "North Okhotsk": "Северо-Охотоморская",
    "Primorye": "Приморье",
    "Vladivostok": "Владивосток",
    "Petropavlovsk": "Петропавловск-Камчатский",
    "RUB": "руб.",
    "BMRT": "БМРТ",
    "SRTM": "СРТМ",
    "STR": "СТР",
    "TMS": "ТМС",
    "RS": "РС",
    "Vessel": "Судно",
    "Enterprise": "Предприятие",
    "Tumanny Bereg": "Туманный берег",
    "Kapitan Veresov": "Капитан Вересов",
    "Mys Ryabinovy": "Мыс Рябиновый",
    "Mekhanik Ladygin": "Механик Ладыгин",
    "Zaliv Svetly": "Залив Светлый",
    "Olshanka": "Ольшанка",
    "Kedrovka": "Кедровка",
    "Poor squid year": "Слабый год по кальмару",
    "More pollock quota": "Больше квоты минтая",
    "Flagship out in autumn": "Осенний простой флагмана",
    **{species.en: species.ru for species in COMMON if species is not SQUID},
}
_ENGLISH_NAME = re.compile(r"[A-Za-z][-A-Za-z ]*[A-Za-z]")
"""It matches the words of a name without its number, such as “Vessel” in “Vessel 01”."""


def write_template(
    path: str | Path, example: str | None = None, language: Language = "en", *, rules: Rules | None = None
) -> Path:
    """Write the empty workbook, or one of ``EXAMPLES``. An existing file is never overwritten.

    With ``rules="paper"`` the empty workbook has the paper's rules, and its published rates and norms.
    """
    path = Path(path)
    if rules not in (None, *get_args(Rules)):
        raise UsageError(msg("There are no rules “{name}”. Choose company or paper.", name=rules))
    if example is not None and rules is not None:
        raise UsageError(msg("An example has rules of its own. Give either the example or the rules."))
    if example is not None and example not in EXAMPLES:
        raise UsageError(
            msg("There is no example “{name}”. Choose from: {names}.", name=example, names=", ".join(EXAMPLES))
        )
    check_workbook_name(path)
    if os.path.lexists(path):
        raise UsageError(msg("{path} already exists. Choose another name, or delete it first.", path=path))
    check_output(path)
    if example:
        return save(path, workbook_bytes(_example_case(example, language), language))
    if rules == "paper":
        return save(path, form_bytes(_published_records(language), language))
    return save(path, form_bytes(blank_records(), language))


def _published_records(language: Language) -> Records:
    """Give the rows of the paper's example that the paper itself publishes, without its vessel and its quota."""
    example = read_case(EXAMPLE_FOLDER / "paper-example.xlsx")
    published = replace(
        example,
        types={"SRTM": example.types["SRTM"]},
        rates_t={key: rates_t for key, rates_t in example.rates_t.items() if "SRTM" in key},
        transit_days={key: days for key, days in example.transit_days.items() if "Vladivostok" in key},
        vessels={},
        quotas_t={},
        vessel_days=None,
    )
    if language == "ru":
        published = _in_russian(published)
    with speaking(language):
        return to_records(replace(published, note=str(_PUBLISHED_NOTE), language=language))


def _example_case(name: str, language: Language) -> Case:
    case = read_case(EXAMPLE_FOLDER / f"{name}.xlsx")
    if language == "ru":
        case = _in_russian(case)
    with speaking(language):
        return replace(case, note=str(NOTES[name]), language=language)


def _in_russian(part: Any) -> Any:
    """Translate the examples' names in a case, or in any part of one."""
    if type(part) is str:  # A StrEnum is a str too, and must stay as it is.
        return _ENGLISH_NAME.sub(lambda match: _RUSSIAN_NAMES.get(match.group(), match.group()), part)
    if isinstance(part, tuple):
        return tuple(map(_in_russian, part))
    if isinstance(part, dict):
        return {_in_russian(key): _in_russian(value) for key, value in part.items()}
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{field.name: _in_russian(getattr(part, field.name)) for field in fields(part)})
    return part
