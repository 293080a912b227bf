"""Lets ``python -m trawlplan.cli`` run the command."""

import sys

from .main import main

sys.exit(main())
