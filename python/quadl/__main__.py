"""`python -m quadl` is the query command that the wheel holds."""
import os
import sys

from ._process import executable

os.execvp(executable(), ["query", *sys.argv[1:]])
