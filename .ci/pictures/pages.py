"""Opens the HTML pages in headless Chromium, and uses them as a reader would.

Usage: pages.py PATH-OF-TREIZE OUTPUT-FOLDER
"""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright


def visit(page: Page, file: Path, *command: str) -> None:
    """Opens the page that `command` writes when given `file` as its last argument."""
    subprocess.run([*command, file], stdout=subprocess.DEVNULL, timeout=300, check=True)
    page.goto(file.as_uri())


def unfold(page: Page) -> Locator:
    """Opens the first folded step of a derivation, and returns the premise that appears."""
    folded = page.locator(".tree details:not([open])").first
    # A mark keeps hold of the step once it is no longer the first that is folded.
    folded.evaluate("step => step.setAttribute('data-chosen', '')")
    step = page.locator("[data-chosen]")
    judgment = step.locator("> summary > code")
    premise = step.locator("> p, > details > summary").first
    expect(premise).to_be_hidden()
    judgment.click()
    expect(premise).to_be_visible()
    judgment.click()
    expect(premise).to_be_hidden()
    judgment.click()
    return premise


def follow(page: Page, link: Locator) -> None:
    """Clicks a constant, which must bring its declaration into view."""
    name = link.inner_text()
    link.click()
    declaration = page.locator(":target")
    expect(declaration).to_be_in_viewport()
    expect(declaration.locator(".name")).to_have_text(name)


def explore(page: Page) -> None:
    follow(page, unfold(page).locator("a").first)
    broken = page.evaluate(
        """[...document.links].filter(link => !document.getElementById(link.hash.slice(1)))
               .map(link => link.href)"""
    )
    assert not broken, f"links that lead nowhere: {broken[:5]}"


def select_steps(page: Page) -> None:
    """Goes from a piece of Figure 2 to its step, and from steps to their pieces."""
    figure = page.locator("#figure2")
    selected = figure.locator("[aria-selected] > .row")
    marked = figure.locator(".marked")

    def expect_step(rule: str, first_token: str) -> None:
        expect(selected.locator(".by")).to_have_text(rule)
        expect(selected).to_be_in_viewport()
        expect(marked.first).to_have_text(first_token)
        expect(marked.first).to_be_in_viewport()

    figure.locator(".source b", has_text="jump").first.dispatch_event("click")
    expect_step("T_JUMP", "jump")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowDown")
    expect_step("T_ENV_I", "k")
    figure.locator(".row:visible", has_text="T_JUMP").first.click()
    expect_step("T_JUMP", "jump")
    figure.get_by_role("button", name="Typing in FD").click()
    expect_step("TC_MATCH", "jump")

    clipped = page.evaluate(
        """[document.documentElement, ...document.querySelectorAll(".source")]
               .filter(box => box.scrollWidth > box.clientWidth).length"""
    )
    assert clipped == 0, "a program is wider than its place"


def check_awkward_names(page: Page) -> None:
    expect(page).to_have_title("awkward.elf")
    expect(page.locator("script, main b")).to_have_count(0)
    names = page.locator(".name").all_inner_texts()
    for name in ["<b>", "</b>", "\\", "$x", "#", "&amp;", "λ→é", "⊢_中"]:
        assert name in names, f"{name} is not among {names}"
        if name not in ["<b>", "⊢_中"]:
            follow(page, page.locator(".rule").get_by_text(name, exact=True).first)


def main(treize: str, folder: Path) -> None:
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(offline=True)
        page.set_default_timeout(20_000)
        requests: list[str] = []
        errors: list[str] = []
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("request", lambda request: requests.append(request.url))

        report = ["--rules", "report", "--goal", "id-program nil figure2 P"]
        visit(page, folder / "report.html", treize, "render", *report, "-o")
        explore(page)

        visit(page, folder / "reproduce.html", treize, "reproduce", "--html")
        for width in [420, 1300]:
            page.set_viewport_size({"width": width, "height": 860})
            page.reload()
            select_steps(page)
            page.screenshot(path=folder / f"reproduce-{width}.png")
        rule = page.locator("#figure2 .detail a").first
        rule.click()
        expect(page.locator(":target")).to_be_in_viewport()
        expect(page.locator(":target .name")).to_have_text("fd/tc_match")

        awkward = "tests/files/awkward.elf"
        visit(page, folder / "awkward.html", treize, "render", awkward, "-o")
        check_awkward_names(page)
        browser.close()

    assert len(set(requests)) == 3, f"the pages are not self-contained: {requests}"
    assert not errors, f"a script failed: {errors}"
    print("pages: unfolded and followed")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve())
