"""The code that the manual shows, so that tests can run it as written."""
import re

from program import ROOT


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)


def format_page_function(name):
    names = {}
    exec("\n".join(blocks("docs/formats.md", "python")), names)
    return names[name]
