"""The page in a real browser. Skipped where there is no Chromium on PATH, or no playwright to drive it."""

from functools import cache

import pytest
from report_samples import AWKWARD_NAMES, NOTE, SAMPLES, awkward, basin, company, eventful, long_names, paper

from trawlplan.reports import write_html


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    @cache
    def write(sample, language="en", compare=True):
        path = tmp_path_factory.mktemp("page") / "plan.html"
        return write_html(*sample(), path, compare=compare, language=language)

    return write


@pytest.fixture
def visit(browser, written):
    """Opens a sample's page. Any error, dialog or request for anything but the page fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 800}, offline=True)
    trouble = []

    def open_page(*how):
        page, address = context.new_page(), written(*how).as_uri()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or trouble.append(request.url))
        page.goto(address)
        return page

    yield open_page
    context.close()
    assert trouble == []


def shown(page, selector):
    script = "items => items.filter(item => item.checkVisibility()).map(item => item.textContent)"
    return page.eval_on_selector_all(selector, script)


def calendar_vessels(page):
    return shown(page, "#calendar th[scope=row]")


def choose(page, role, name):
    page.select_option(f"select[name={role}]", label=name)


def test_the_file_names_no_address_and_escapes_users_text(written):
    text = written(awkward).read_text(encoding="utf-8")
    assert "http:" not in text
    assert "https:" not in text
    assert text.count("</script>") == 1
    assert "<img" not in text
    assert "&lt;b&gt;x&lt;/b&gt;" in text


@pytest.mark.slow
def test_only_a_comparison_shows_both_plans(visit):
    page = visit(paper)
    assert shown(page, "#comparison .year tbody td.number") == ["28", "1,120.9", "60", "1,120.9"]
    assert page.locator("#comparison svg.lane").count() == 2
    assert visit(paper, "en", False).locator("#comparison").count() == 0


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_vessel_has_a_row_and_a_card_and_the_bars_add_up(visit, sample):
    case, result = sample()
    page = visit(sample)
    assert sorted(calendar_vessels(page)) == sorted(case.vessels)
    assert page.locator(".card").count() == len(case.vessels)
    tonnes = page.eval_on_selector_all("#calendar [data-catch]", "bars => bars.map(bar => Number(bar.dataset.catch))")
    assert sum(tonnes) == pytest.approx(result.catch_t, abs=0.05)


@pytest.mark.slow
def test_the_filters_narrow_the_calendar_quotas_and_cards(visit):
    case, result = basin()
    page = visit(basin)
    owner, zone = "Enterprise 1", "North Kuril"
    choose(page, "enterprise", owner)
    fleet = [vessel.name for vessel in case.vessels.values() if vessel.enterprise == owner]
    assert calendar_vessels(page) == fleet
    assert shown(page, "#calendar .owner th") == shown(page, "#quotas tbody td:first-child") == [owner]
    assert len(shown(page, ".card")) == len(fleet)
    assert shown(page, "#calendar tfoot, #quotas tfoot") == []

    choose(page, "enterprise", "Enterprise 10")
    choose(page, "zone", zone)
    days = [d for d in result.replay.days if (case.vessels[d.vessel].enterprise, d.zone) == ("Enterprise 10", zone)]
    assert set(calendar_vessels(page)) == {day.vessel for day in days}
    assert shown(page, "#roads .owner th") == [zone]

    choose(page, "enterprise", "All enterprises")
    catch_t = sum(day.catch_t for day in result.replay.days if day.zone == zone)
    assert shown(page, "[data-tonnes]") == [f"{catch_t:,.1f}"]

    choose(page, "zone", "All zones")
    assert len(calendar_vessels(page)) == 60
    assert len(shown(page, "#calendar tfoot, #shown")) == 1


@pytest.mark.slow
def test_a_zone_and_a_species_together_keep_one_fishery(visit):
    _case, result = company()
    page = visit(company)
    choose(page, "species", "pollock")
    assert shown(page, "#quotas tbody td:nth-child(2)") == ["North Okhotsk", "West Bering Sea"]
    choose(page, "zone", "North Okhotsk")
    days = [day for day in result.replay.days if day.fishery == "North Okhotsk · pollock"]
    assert set(calendar_vessels(page)) == {day.vessel for day in days}
    assert shown(page, "[data-tonnes]") == [f"{sum(day.catch_t for day in days):,.1f}"]
    choose(page, "zone", "North Kuril")
    assert calendar_vessels(page) == []
    assert visit(paper).locator("select[name=species]").count() == 0


@pytest.mark.slow
def test_hovering_shows_details(visit):
    page = visit(paper)
    page.locator("#calendar [data-catch] rect").scroll_into_view_if_needed()
    page.hover("#calendar [data-catch] rect")
    assert page.inner_text("#details").splitlines() == [
        "Vessel 01 · Squid",
        "2025-07-01 – 2025-07-28, 28 days",
        "North Kuril, road 1",
        "Catch 1,120.9 t, 40.0 t a day",
    ]
    page.hover("#roads [data-details]")
    assert "1 vessel, factor 1.25" in page.inner_text("#details")
    page.hover("#roads h2")
    assert page.is_hidden("#details")


@pytest.mark.slow
def test_users_text_appears_as_typed(visit):
    page = visit(awkward)
    assert calendar_vessels(page) == shown(page, "#quotas tbody td:first-child") == AWKWARD_NAMES
    assert shown(page, ".chart .legend li") == AWKWARD_NAMES[:3]
    for name in AWKWARD_NAMES:
        choose(page, "enterprise", name)
        assert calendar_vessels(page) == shown(page, "[data-names]") == [name]
        page.hover("#calendar tr:not([hidden]) [data-catch] rect")
        assert page.inner_text("#details").startswith(f"{name} · Squid")


def test_it_speaks_russian(visit):
    page = visit(paper, "ru")
    assert page.title().startswith("План промысла кальмара")
    assert shown(page, ".caution") == [NOTE]
    choose(page, "zone", "North Kuril")
    assert shown(page, "[data-tonnes]") == ["1\N{NO-BREAK SPACE}120,9"]


@pytest.mark.slow
@pytest.mark.parametrize("sample", [basin, long_names, company, eventful])
def test_no_text_overflows_on_screen_or_on_paper(visit, sample):
    page = visit(sample, "ru")
    too_wide = "items => items.filter(item => item.scrollWidth > item.clientWidth + 1).map(item => item.textContent)"
    past_its_bar = """labels => labels.filter(label => label.getBBox().width > label.previousSibling.getBBox().width)
        .map(label => label.textContent)"""
    for media, width in (("screen", 1280), ("screen", 800), ("print", 1054)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.eval_on_selector_all("td, th, .headline div, .card", too_wide) == []
        if width > 1000:  # on a small screen a wide table may scroll
            assert page.eval_on_selector_all(".table", too_wide) == []
        assert page.eval_on_selector_all(".lane text", past_its_bar) == []
