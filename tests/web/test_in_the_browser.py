"""A planner's steps, in Chromium at 1366 × 768."""

import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from samples import CASES, plain_case

from trawlplan.data import read_case, read_plan, write_case
from trawlplan.model import Change, ChangeKind, replay

pytestmark = pytest.mark.slow
expect = pytest.importorskip("playwright.sync_api").expect
AWKWARD = "<img src=x onerror=alert(1)>"
STAY = "#drawings [data-stay]"
PIN_ONE_AND_CHOOSE_ANOTHER = f"""() => {{
  const stays = [...document.querySelectorAll("{STAY}")];
  stays.at(-1).focus();
  document.querySelector("[data-stint=pin]").click();
  stays[0].focus();
}}"""


@pytest.fixture
def visit(browser, serve):
    """Any error, dialog or request to anywhere else fails the test."""
    context, trouble = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en"), []
    context.set_default_timeout(40_000)
    expect.set_options(timeout=40_000)

    def open_page(*words):
        server, page = serve(*words), context.new_page()
        origin = server.address.partition("?")[0]
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(origin) or trouble.append(request.url))
        page.goto(server.address)
        return settled(page)

    yield open_page
    context.close()
    assert trouble == []


def settled(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")
    return page


def click(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name, exact=True).click()
    settled(page)


def calculate(page, name="Plan", within=".toolbar"):
    click(page, name, within)
    expect(page.locator("#running")).to_have_count(0)
    expect(page.locator("#refusal")).to_be_hidden()


def download(page, name, path):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    started.value.save_as(path)
    return path


def drag(page, lane, from_day, to_day):
    lane.scroll_into_view_if_needed()
    box = lane.bounding_box()
    (start, end), y = (box["x"] + box["width"] * day / 365 for day in (from_day, to_day)), box["y"] + box["height"] / 2
    page.mouse.move(start, y)
    page.mouse.down()
    page.mouse.move(end, y, steps=4)
    page.mouse.up()
    settled(page)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    settled(page)


def stint(page):
    return [page.locator(f"#stint [name={name}]").input_value() for name in ("start", "end", "place")]


def test_1_a_template_is_filled_and_its_faults_are_shown_by_cell(visit, tmp_path):
    page = visit()
    page.set_input_files("#file", download(page, "Download the template", tmp_path / "fleet.xlsx"))
    expect(page.locator(".faulty")).to_contain_text("Faults in fleet: 7")
    workbook = load_workbook(download(page, "north-kuril.xlsx", tmp_path / "fleet.xlsx"))
    workbook["Vessels"]["C3"] = AWKWARD
    workbook.save(tmp_path / "fleet.xlsx")
    dropped = page.evaluate_handle(
        "bytes => { const transfer = new DataTransfer();"
        "transfer.items.add(new File([new Uint8Array(bytes)], 'fleet.xlsx')); return transfer }",
        list((tmp_path / "fleet.xlsx").read_bytes()),
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    expect(page.locator("#findings tbody td")).to_have_text(
        ["Vessels", "C3", AWKWARD, re.compile("^The sheet “VesselTypes”")]
    )
    marked = load_workbook(download(page, "these cells marked", tmp_path / "marked.xlsx"))
    assert "no such name" in marked["Vessels"]["C3"].comment.text
    click(page, "Русский")
    expect(page.locator(".faulty")).to_contain_text("Исправьте их в Excel")


def test_2_a_plan_is_watched_stopped_and_set_beside_the_papers(visit):
    page = visit(CASES / "kuril-40")
    page.select_option("[name=seconds]", "900")
    click(page, "Plan")
    expect(page.locator("[data-gap]")).to_have_text(re.compile(r"^[0-4]\.\d\d%"))
    seen_t = float(page.locator("#progress [data-catch]").inner_text()[:-2].replace(",", ""))
    page.reload()
    calculate(settled(page), "Stop and keep the best", "header")
    assert float(page.locator("#catch").inner_text()[:-2].replace(",", "")) >= seen_t > 44_827
    click(page, "Comparison")
    expect(page.locator("#comparison .plans-2 tfoot")).to_contain_text("45,068.2")  # the better of the two DPs


def test_3_a_stint_is_edited_by_pointer_and_keyboard(visit):
    page = visit(CASES / "paper-example")
    calculate(page)
    lane = page.locator("#calendar tbody .lane")
    drag(page, lane, 195, 185)
    assert stint(page) == ["2025-06-21", "2025-07-18", "0.0"]
    expect(page.locator("#change")).to_contain_text(f"{(10 * 21.18 + 18 * 42.31) * 1.25 * 0.7667 - 1120.89:,.1f} t")
    drag(page, lane, 198.7, 203.7)
    drag(page, lane, 171.3, 173.3)
    assert stint(page) == ["2025-06-23", "2025-07-23", "0.0"]
    press(page, "ArrowRight", "ArrowRight", "Shift+ArrowLeft", "Control+ArrowRight", "ArrowDown")
    assert stint(page) == ["2025-06-26", "2025-07-24", "0.1"]

    drag(page, lane, 204.7, 179.7)
    expect(page.locator("#calendar .violation")).to_contain_text("7")
    expect(page.locator(f"{STAY}.broken")).to_have_count(1)
    click(page, "Print and save")
    expect(page.locator("main")).to_contain_text("The plan breaks a rule")
    click(page, "To the calendar")
    press(page, "Control+z")
    page.locator(STAY).click()
    press(page, "Delete")
    expect(page.locator("#catch")).to_have_text("0.0 t")
    click(page, "Undo")
    page.locator(STAY).click()
    press(page, "p")
    calculate(page, "Plan again around the pins")
    page.reload()
    settled(page).locator(f"{STAY}.pinned").click()
    start, end, place = stint(page)
    assert (start <= "2025-06-26", end >= "2025-07-24", place) == (True, True, "0.1")
    expect(page.locator("#catch")).to_have_text("1,120.9 t")


def test_4_and_6_a_closure_and_a_breakdown_are_planned_around_and_printed(visit, tmp_path):
    case = plain_case([AWKWARD, "B"], quotas_t={("E", "North"): 4000.0})
    page = visit(write_case(case, tmp_path / "case.xlsx"))
    calculate(page)
    busy = int(page.locator(f"[data-vessel='0'] {STAY[10:]}").first.get_attribute("data-stay").split()[0]) + 10
    drag(page, page.locator("#roads tbody .lane").first, 340.5, 349.5)
    click(page, "Mark", "#close")
    page.keyboard.down("Shift")
    drag(page, page.locator("#calendar tbody .lane").first, busy + 0.5, busy + 5.5)
    page.keyboard.up("Shift")
    click(page, "Mark", "#break_down")
    expect(page.locator("#rules")).to_contain_text("Broken rules")
    expect(page.locator("#marks li")).to_have_text(
        [re.compile("2025-12-07 – 2025-12-16.*road 1: closed"), re.compile("stopped at sea")]
    )
    calculate(page, f"Plan from {case.date_of(busy)}")
    expect(page.locator("#changes tbody")).to_contain_text(AWKWARD)
    expect(page.locator("#rules")).to_have_text("Every rule is kept")
    page.evaluate(PIN_ONE_AND_CHOOSE_ANOTHER)
    expect(settled(page).locator(STAY).last).to_have_class("pinned")
    expect(page.locator(STAY).first).to_have_class("chosen")
    shown = page.locator("#catch").inner_text()

    click(page, "Print and save")
    saved = read_case(path := download(page, "Download the plan", tmp_path / "plan.xlsx"))
    plan = read_plan(path, saved)
    assert (len(saved.closures), saved.absences[0].start, bool(saved.pins)) == (1, case.date_of(busy), True)
    assert (plan.frozen_before, replay(saved, plan).valid) == (case.date_of(busy), True)
    assert f"{replay(saved, plan).catch_t:,.1f} t" == shown
    page.add_init_script("window.print = () => (parent.printed = document.querySelectorAll('.order').length)")
    click(page, "Print the orders")
    assert page.wait_for_function("() => window.printed").json_value() == 2
    click(page, "Data")
    page.set_input_files("#file", path)
    click(settled(page), "Calendar")
    expect(page.locator("#catch")).to_have_text(shown)


def test_5_the_studies_run_and_two_plans_stand_side_by_side(visit, tmp_path):
    changes = (Change(scenario=AWKWARD, kind=ChangeKind.QUOTA, factor=0.5),)
    quotas_t = {("E", "North"): 500.0, ("F", "North"): 500.0}
    page = visit(
        write_case(
            replace(plain_case(quotas_t=quotas_t), changes=changes, storm_days={"North": (3.0,) * 12}),
            tmp_path / "case.xlsx",
        )
    )
    calculate(page)
    click(page, "Studies")
    for study, words in (("fleet", "1 of 2"), ("risk", "P10"), ("scenarios", AWKWARD), ("transfers", "980.0")):
        calculate(page, "Calculate", f"form[data-do={study}]")
        expect(page.locator("#study")).to_contain_text(words)
    click(page, "Comparison")
    page.select_option("[name=one]", "transfers")
    settled(page).select_option("[name=other]", "scenario-1")
    expect(page.locator("#comparison .plans-2 tfoot td.number")).to_have_text(
        [re.compile("."), "980.0", re.compile("."), "245.0"]
    )
    click(page, "Studies")
    click(page, "Go on with this plan")
    expect(page.locator("#catch")).to_have_text("980.0 t")


@pytest.mark.parametrize(("language", "last_day"), [("en", "2027-12-31"), ("ru", "31.12.2027")])
def test_the_company_example_fits_the_screen_and_each_order_one_page(visit, language, last_day):
    page = visit("--lang", language)
    page.click("[data-name=company]")
    page.click("form[data-do=plan] button")
    page.wait_for_selector("#progress [data-catch]")
    page.click("[data-do=stop]")
    page.wait_for_selector("#catch")
    for tab in ("data", "calendar", "summary", "season", "studies", "compare", "print"):
        page.click(f"nav [data-tab={tab}]")
        assert settled(page).evaluate("document.documentElement.scrollWidth") <= 1366
    page.goto(page.locator("a[href^=orders]").evaluate("link => link.href"))
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 6
    assert last_day in page.inner_text(".order")


def test_the_monday_routine_in_russian_keeps_to_the_margin_and_prints_the_changed_orders(visit):
    page = visit(CASES.parent / "season" / "september-quota.xlsx")
    expect(page.locator(".toolbar [name=objective]")).to_have_value("catch")
    page.select_option(".toolbar [name=objective]", "profit")
    expect(settled(page).locator("#margin")).to_contain_text("млн руб.")
    click(page, "Путина")
    expect(page.locator("#season .year-lines")).to_have_count(10)
    calculate(page, "Пересчитать с 15.09.2027")
    expect(page.locator("#change")).to_contain_text(re.compile(r"\+[\d,]+ млн руб\. \([-+]"))
    changed = page.locator("#changes tbody tr").count()
    page.reload()
    expect(settled(page).locator(".toolbar [name=objective]")).to_have_value("profit")

    click(page, "Печать и сохранение")
    page.add_init_script("window.print = () => (parent.printed = document.querySelectorAll('.order').length)")
    click(page, "Печатать только изменённые задания")
    assert 0 < page.wait_for_function("() => window.printed").json_value() == changed < 8
