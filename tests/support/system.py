"""What this Python cannot do."""

import os
import sys
from pathlib import Path

import pytest

# python.org's Python has this file. One that was put together by hand, as for Wine, may not.
needs_stable_abi = pytest.mark.skipif(
    os.name == "nt" and not Path(sys.base_prefix, "python3.dll").exists(),
    reason="this Python has no python3.dll, which tree-sitter's grammars need",
)
