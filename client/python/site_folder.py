"""site_folder.py PREFIX: prints where under PREFIX this Python looks for modules, for ./configure.

Automake's own guess is site-packages, which Debian's Python reads only in a home folder.
"""

import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1])
searched = [Path(folder) for folder in site.getsitepackages() if prefix / "lib" in Path(folder).parents]
if searched:
    print(searched[0].relative_to(prefix))
else:
    print(f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages")
