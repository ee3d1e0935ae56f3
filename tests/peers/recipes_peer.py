"""Runs a page's Python and shell blocks in order: recipes_peer.py PAGE"""

import re
import subprocess
import sys
from pathlib import Path

text = Path(sys.argv[1]).read_text(encoding="utf-8")
names = {"__name__": "__main__"}
for language, code in re.findall(
    r"^```(\w+).*?\n(.*?)^```$", text, re.MULTILINE | re.DOTALL
):
    if language == "python":
        exec(code, names)  # noqa: S102 -- running the page is the test
    else:
        subprocess.run(["bash", "-ec", code], check=True, stdout=sys.stderr)
    print(language)
