"""The manual's links lead somewhere."""

from pathlib import Path
import re
from urllib.parse import unquote

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def links(page):
    return re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page))


def anchors(page):
    """Return the anchors that GitHub gives a page's headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    # GitHub drops the ² of I²C, which Python counts as a word character.
    return {re.sub(r"[^\w -]|²", "", h.lower()).replace(" ", "-") for h in headings}


def relative_links():
    for page in PAGES:
        for link in links(page):
            if "://" not in link:
                path, _, anchor = link.partition("#")
                yield page, (page.parent / path).resolve() if path else page, anchor


def test_links_and_anchors_resolve():
    broken = [
        f"{page.name} → {target.name}#{anchor}"
        for page, target, anchor in relative_links()
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    readme, *manual = PAGES
    assert {to for page, to, _ in relative_links() if page == readme} >= set(manual)


def test_every_blueprint_has_an_import_button():
    buttons = [x for x in links(ROOT / "docs/blueprints.md") if "blueprint_url=" in x]
    imported = {ROOT / unquote(link).partition("/blob/main/")[2] for link in buttons}
    assert imported == set(ROOT.glob("blueprints/**/*.yaml"))
