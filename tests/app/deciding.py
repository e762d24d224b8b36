"""A job that several browser tests share. It uses only the mouse and the forms."""

from tests.app.browsing import expect


def correct_sif_1004_and_download_the_pdf(user):
    """Go on from the station's results: apply the first option of SIF-1004, and download the report.

    Return the figure that the option promised, which the page then shows, and the path of the PDF.
    """
    user.press("Verdicts", "tab")
    row = user.see(".plant tbody tr", has_text="SIF-1004")
    expect(row).to_contain_text("NOT MET")
    row.click()
    expect(user.see(".function .verdict")).to_contain_text("SIF-1004")
    user.press("Show options")
    expect(user.see(".card.today")).to_contain_text("2.62e-2")
    option = user.page.get_by_role("group", name="Option 1", exact=True)
    expect(option).to_contain_text("Change the cause and effect matrix too")
    promised = option.locator(".amount").first.inner_text()
    option.get_by_role("button", name="Apply").click()
    expect(row).not_to_contain_text("NOT MET")
    expect(row).to_contain_text(promised)
    user.press("Report")
    with user.page.expect_download(timeout=120_000) as download:
        user.page.get_by_role("menu").get_by_text("(.pdf)").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    return promised, download.value.path()
