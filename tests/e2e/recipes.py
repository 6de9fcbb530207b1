"""The examples in docs/recipes.md, so that tests run what readers copy."""

import re

from harness import SOURCE


def examples(heading):
    """The code blocks of one section."""
    section = (SOURCE / "docs/recipes.md").read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"^```\w*\n(.*?)^```$", section, re.M | re.S)
